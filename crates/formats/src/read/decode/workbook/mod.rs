//! Spreadsheets. Each sheet becomes tab-separated text, a line for each row, and is read as that.

mod ods;
mod sheet;
mod xlsx;

use std::fmt::Display;
use std::io::{BufRead, BufReader, Cursor, Read};

use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;
use zip::ZipArchive;

pub(crate) use self::sheet::Sheet;
use crate::error::{Fault, Result, fault, refuse};
use crate::{InputFormat, Setting, limits};

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

fn damaged(cause: impl Display) -> Fault {
    let cause: String = cause.to_string().chars().take(200).collect();
    fault!(Undecodable: "the workbook is damaged or cut short ({cause}); save it again, or as CSV")
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<Option<String>> {
    let found = tag
        .attributes()
        .with_checks(false)
        .flatten()
        .find(|attribute| attribute.key.local_name().as_ref() == name);
    found
        .map(|found| {
            Ok(found.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?.into_owned())
        })
        .transpose()
}

/// The sheets that hold anything. There is at least one.
pub(super) fn sheets(bytes: &[u8], format: Option<InputFormat>) -> Result<Vec<Sheet>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    check_unzipped_size(&mut archive)?;
    let has = |name| archive.index_for_name(name).is_some();
    let found = match (has("content.xml"), has("[Content_Types].xml") || has("xl/workbook.xml")) {
        (true, _) => InputFormat::Ods,
        (_, true) if !has("word/document.xml") && !has("xl/workbook.bin") => InputFormat::Xlsx,
        _ => refuse!(
            Undecodable: "the file is a zip archive but no xlsx or ods workbook; \
                          unpack it, or save it as one"
        ),
    };
    // Any other format is that of a sheet.
    use InputFormat::{Csv, Json, Ods, Xlsx};
    if format.is_some_and(|format| format != found && matches!(format, Csv | Json | Ods | Xlsx)) {
        let fault = fault!(UnknownLayout: "the file is an {} workbook; pass ", found.name());
        return Err(fault.naming(Setting::Format(found), ", or no format"));
    }
    let sheets =
        if found == Ods { ods::sheets(&mut archive)? } else { xlsx::sheets(bytes, &mut archive)? };
    if sheets.is_empty() {
        refuse!("the workbook is empty; check that it is the right file, and was saved");
    }
    Ok(sheets)
}

/// Unzips everything to nowhere, since an archive may understate its sizes.
fn check_unzipped_size(archive: &mut Archive<'_>) -> Result<()> {
    let too_large = || {
        fault!(
            TooLarge: "the workbook unzips to more than the limit of {} MiB; \
                       save the table alone, as CSV",
            limits::UNZIPPED_SIZE >> 20
        )
    };
    if archive.decompressed_size().is_some_and(|size| size > limits::UNZIPPED_SIZE as u128) {
        return Err(too_large());
    }
    let mut room = limits::UNZIPPED_SIZE;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let name = part.name().map_err(damaged)?.to_lowercase();
        let (mut part, mut tags) =
            (BufReader::with_capacity(1 << 16, part.take(room as u64 + 1)), 0);
        while let piece = part.fill_buf().map_err(damaged)?
            && !piece.is_empty()
        {
            let length = piece.len();
            room = room.checked_sub(length).ok_or_else(too_large)?;
            tags += piece.iter().filter(|&&byte| byte == b'<').count();
            part.consume(length);
        }
        if tags > xlsx::most_tags(&name) {
            refuse!(
                TooLarge: "the workbook's {} has more than the limit of {} tags; \
                           save the table alone, as CSV",
                crate::text::quote(&name),
                xlsx::most_tags(&name)
            );
        }
    }
    Ok(())
}
