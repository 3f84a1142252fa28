//! The numbers of jobs and machines, then a matrix of times. Every job visits the machines in
//! order. Taillard gives a row to each machine, and most others a row to each job.

use super::{Fit, Layout, taillard};
use crate::InputFormat;
use crate::error::{Result, fault};
use crate::read::draft::{Draft, Style};
use crate::read::syntax::block::{Block, expect_width};

pub(super) const BY_JOB: Layout = Layout {
    format: Some(InputFormat::FlowShop),
    name: "a flow shop's matrix of times (a row for each job)",
    fit: |part| part.fit_block(&|block| fit(block, block.size.jobs, block.size.machines)),
    read: |part, source| {
        let draft = read_by_job(taillard::checked_matrix(part)?)?;
        source.note(fault!(
            "every job visits the machines in order; an open shop is not in the model"
        ));
        Ok(draft)
    },
};

pub(super) const BY_MACHINE: Layout = Layout {
    format: Some(InputFormat::TaillardFlowShop),
    name: "Taillard's flow shop (a row of times for each machine)",
    fit: |part| part.fit_block(&fit_by_machine),
    read: |part, _| read_by_machine(taillard::checked_matrix(part)?),
};

fn fit(block: Block<'_>, height: usize, width: usize) -> Fit {
    if block.is_matrix(height, width) {
        return Fit::Possible;
    }
    let is_mostly_right = 2 * block.rows.tally(&|row| row.count() == width) > block.rows.count();
    if is_mostly_right && block.size.row.count() != width.max(3) { Fit::Near } else { Fit::No }
}

fn fit_by_machine(block: Block<'_>) -> Fit {
    let is_captioned = taillard::first_caption(block).is_some_and(|caption| caption != "machines");
    match fit(block, block.size.machines, block.size.jobs) {
        Fit::Possible if is_captioned => Fit::Certain,
        _ if is_captioned => Fit::Near,
        // Job-shop text with the wrong size declared has a machine at every other place.
        Fit::Possible if block.size.jobs != block.size.machines && block.is_pairs() => Fit::No,
        fit => fit,
    }
}

fn read_by_job<'a>(Block { size, rows }: Block<'_>) -> Result<Draft<'a>> {
    size.expect_rows(size.jobs, "job", rows)?;
    expect_width(size.machines, "machine", rows)?;
    let mut draft = Draft::of_chains(Style::Plain, &[]);
    for (job, row) in (1usize..).map(|job| job.to_string()).zip(rows) {
        for (machine, time) in (1usize..).zip(row) {
            draft.push(row.line, &[&job, &machine.to_string(), time])?;
        }
    }
    Ok(draft)
}

fn read_by_machine<'a>(Block { size, rows }: Block<'_>) -> Result<Draft<'a>> {
    size.expect_rows(size.machines, "machine", rows)?;
    expect_width(size.jobs, "job", rows)?;
    // The nodes go job by job, as in every other layout.
    let mut machines: Vec<_> = rows.collect();
    let mut draft = Draft::of_chains(Style::Plain, &[]);
    for job in (1..=size.jobs).map(|job| job.to_string()) {
        for (machine, times) in (1usize..).zip(&mut machines) {
            draft.push(
                times.line,
                &[&job, &machine.to_string(), times.next().unwrap_or_default()],
            )?;
        }
    }
    Ok(draft)
}
