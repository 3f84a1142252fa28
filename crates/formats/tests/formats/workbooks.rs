//! Excel and OpenDocument workbooks, made here from their XML.

use std::io::{Cursor, Write};

use zip::CompressionMethod::{Deflated, Stored};
use zip::write::SimpleFileOptions;

use crate::util::*;

fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        // Compressing is slow, so only the small parts are.
        let method = if text.len() < 1 << 16 { Deflated } else { Stored };
        zip.start_file(name, SimpleFileOptions::default().compression_method(method)).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A sheet's XML from rows of cells separated by commas. A cell that begins with `<` is XML.
fn sheet(rows: &str) -> String {
    let cell = |cell: &str| match cell {
        "" => "<c/>".to_owned(),
        _ if cell.starts_with('<') => cell.to_owned(),
        _ if cell.parse::<f64>().is_ok() => format!("<c><v>{cell}</v></c>"),
        _ => format!("<c t=\"inlineStr\"><is><t>{cell}</t></is></c>"),
    };
    let rows = rows
        .lines()
        .map(|row| format!("<row>{}</row>", row.split(',').map(cell).collect::<String>()));
    format!("<sheetData>{}</sheetData>", rows.collect::<String>())
}

/// Style 1 is a date, and style 2 a clock time. A sheet is hidden if its name says so.
fn xlsx_parts(sheets: &[(&str, String)]) -> Vec<(String, String)> {
    let relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let each = |item: &dyn Fn(usize, &str) -> String| -> String {
        sheets.iter().enumerate().map(|(n, (name, _))| item(n, name)).collect()
    };
    let listed = each(&|n, name| {
        let state = if name.starts_with("Hidden") { "hidden" } else { "visible" };
        format!(r#"<sheet name="{name}" sheetId="{n}" state="{state}" r:id="r{n}"/>"#)
    });
    let related = each(&|n, _| {
        format!(
            r#"<Relationship Id="r{n}" Type="{relations}/worksheet" Target="worksheets/{n}.xml"/>"#
        )
    });
    let fixed = [
        ("_rels/.rels", format!(r#"<Relationships><Relationship Id="w" Type="{relations}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#)),
        ("xl/workbook.xml", format!(r#"<workbook xmlns:r="{relations}"><sheets>{listed}</sheets></workbook>"#)),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{related}</Relationships>")),
        ("xl/styles.xml", r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="20"/></cellXfs></styleSheet>"#.into()),
    ];
    let sheets = sheets.iter().enumerate().map(|(n, (_, xml))| {
        (format!("xl/worksheets/{n}.xml"), format!("<worksheet>{xml}</worksheet>"))
    });
    fixed.into_iter().map(|(name, xml)| (name.to_owned(), xml)).chain(sheets).collect()
}

fn xlsx(rows: &str) -> Vec<u8> {
    zipped(&xlsx_parts(&[("Plan", sheet(rows))]))
}

/// As [`sheet`], where a row that begins with `<t:table-row` is XML too.
fn ods_rows(rows: &str) -> String {
    let cell = |cell: &str| match cell {
        _ if cell.starts_with('<') => cell.to_owned(),
        _ if cell.parse::<f64>().is_ok() => {
            format!(r#"<t:table-cell o:value="{cell}"><x:p>rounded</x:p></t:table-cell>"#)
        }
        _ => format!("<t:table-cell><x:p>{cell}</x:p></t:table-cell>"),
    };
    let row = |row: &str| match row.starts_with("<t:table-row") {
        true => row.to_owned(),
        false => {
            format!("<t:table-row>{}</t:table-row>", row.split(',').map(cell).collect::<String>())
        }
    };
    rows.lines().map(row).collect()
}

fn ods(rows: &str) -> Vec<u8> {
    ods_book(&[("Plan", rows)])
}

fn ods_book(sheets: &[(&str, &str)]) -> Vec<u8> {
    let style = r#"<s:style s:name="Hidden"><s:table-properties t:display="false"/></s:style>"#;
    let table = |(name, rows): &(&str, &str)| {
        format!(r#"<t:table t:name="{name}" t:style-name="{name}">{}</t:table>"#, ods_rows(rows))
    };
    let tables: String = sheets.iter().map(table).collect();
    zipped(&[("content.xml".into(), format!("<o:document>{style}{tables}</o:document>"))])
}

fn xlsx_book(sheets: &[(&str, &str)]) -> Vec<u8> {
    zipped(&xlsx_parts(&sheets.iter().map(|&(name, rows)| (name, sheet(rows))).collect::<Vec<_>>()))
}

#[test]
fn a_sheet_reads_as_its_csv_does() {
    for workbook in [xlsx, ods] {
        assert_eq!(problem(workbook(FIGURE_3)), problem(FIGURE_3));
        let untidy =
            ",Week 12\n\n,Job,Machine,Time (h)\n,R&amp;D,5\" saw,1.255,,a remark\n,Total,,1.255\n";
        assert_eq!(nodes(&problem(workbook(untidy))), "R&D/5\" saw/1.255");
        assert_eq!(problem(workbook("1,2\n0,5,1,6\n")), problem("1 2\n0 5 1 6\n"));
        refused(workbook("\njob,machine,time\n\na,m,-1\n"), &["shop, row 4: ", "negative"]);
        refused(workbook("job,machine\na,m\n"), &["row 1", "missing the column `time`"]);
        refused(workbook(""), &["empty"]);
        refused(&workbook(FIGURE_3)[..200], &["damaged or cut short"]);
    }
}

#[test]
fn floating_point_cells_are_read_as_they_are_shown() {
    for workbook in [xlsx, ods] {
        let file = workbook(
            "job,machine,time\n1.0,2,0.30000000000000004\n1,2,1.1000000000000001\n1,2,2.9999999999999996\n",
        );
        assert_eq!(nodes(&problem(file)), "1/2/0.3 1/2/1.1 1/2/3");
    }
}

#[test]
fn dates_and_clock_times_do_not_pass_for_numbers() {
    refused(
        xlsx("job,machine,time,due\na,m,1,<c s=\"1\"><v>45352</v></c>"),
        &["row 2", "`2024-03-01` is a date"],
    );
    refused(
        xlsx("job,machine,time\na,m,<c s=\"2\"><v>0.0625</v></c>"),
        &["`1:30:00` is a clock time"],
    );
    refused(
        ods("job,machine,time,due\na,m,1,<t:table-cell o:date-value=\"2024-03-01\"/>"),
        &["is a date"],
    );
    refused(
        ods("job,machine,time\na,m,<t:table-cell o:time-value=\"PT01H30M00S\"/>"),
        &["`01:30:00` is a clock time"],
    );
}

#[test]
fn a_formula_gives_its_saved_result() {
    let with = |cell| xlsx(&format!("job,machine,time,release\na,m,1,{cell}"));
    assert_eq!(problem(with("<c><f>2*3</f><v>6</v></c>")).nodes()[0].release.ticks(), 6);
    refused(with("<c><f>2*3</f></c>"), &["row 2", "no saved result"]);
    refused(with("<c t=\"e\"><v>#DIV/0!</v></c>"), &["`#DIV/0!`"]);
    assert_says(&remarks(with("<c><f>2*3</f><v>0</v></c>")), &["WARN", "recalculate"]);
}

#[test]
fn a_merged_cell_belongs_to_each_of_its_rows() {
    let merged = sheet("job,machine,time\na,m,1\n,n,2\nb,m,3")
        + r#"<mergeCells><mergeCell ref="A2:A3"/></mergeCells>"#;
    assert_eq!(nodes(&problem(zipped(&xlsx_parts(&[("Plan", merged)])))), "a/m/1 a/n/2 b/m/3");
    let spanned = r#"<t:table-cell t:number-rows-spanned="2"><x:p>a</x:p></t:table-cell>"#;
    let file = ods(&format!("job,machine,time\n{spanned},m,1\n<t:covered-table-cell/>,n,2\nb,m,3"));
    assert_eq!(nodes(&problem(file)), "a/m/1 a/n/2 b/m/3");
}

#[test]
fn the_sheet_with_the_table_is_found_and_several_are_listed() {
    let (notes, may, june) =
        (sheet("Read me"), sheet("job,machine,time\na,m,1"), sheet("job,machine,time\nb,m,2"));
    assert_eq!(
        nodes(&problem(zipped(&xlsx_parts(&[("Notes", notes.clone()), ("May", may.clone())])))),
        "a/m/1"
    );
    let both = zipped(&xlsx_parts(&[("Notes", notes), ("May", may), ("June", june)]));
    refused(&both, &["holds 2 instances", "1  May", "2  June"]);
    assert_eq!(
        nodes(&problem_with(&both, &options(|options| options.instance = Some("june".into())))),
        "b/m/2"
    );
}

#[test]
fn a_formula_with_no_saved_result_is_refused_in_any_column() {
    let ods_formula = r#"<t:table-cell t:formula="of:=[.A2]"/>"#;
    for (workbook, formula) in
        [(xlsx_book as fn(&[(&str, &str)]) -> _, "<c><f>A2</f></c>"), (ods_book, ods_formula)]
    {
        for (row, cell) in [("F,n,2,x", "cell A3"), ("a,F,2,x", "cell B3"), ("a,n,2,F", "cell D3")]
        {
            let rows = format!("job,machine,time,note\na,m,1,x\n{}", row.replace('F', formula));
            refused(workbook(&[("Plan", &rows)]), &["row 3", cell, "`Plan`", "no saved result"]);
        }
        reads(workbook(&[("Sums", formula), ("Plan", "job,machine,time\na,m,1")]), "a/m/1");
    }
    // An empty text is a result.
    reads(xlsx("job,machine,time,due\na,m,1,<c t=\"str\"><f>B9</f><v></v></c>"), "a/m/1");
    reads(
        ods("job,machine,time,due\na,m,1,<t:table-cell t:formula=\"x\"><x:p/></t:table-cell>"),
        "a/m/1",
    );
}

#[test]
fn a_hidden_sheet_is_read_only_if_it_is_named() {
    let (old, named) =
        ("job,machine,time\nold,m,9", options(|options| options.instance = Some("hidden".into())));
    for workbook in [xlsx_book, ods_book] {
        let both = workbook(&[("Hidden", old), ("Plan", "job,machine,time\nnew,m,1")]);
        reads(&both, "new/m/1");
        assert_eq!(nodes(&problem_with(&both, &named)), "old/m/9");
        let foreign = workbook(&[("Hidden", old), ("Plan", "Lavoro,Macchina,Ore\nsedia,sega,2")]);
        refused(foreign, &["shop (Plan)", "it has `Lavoro`, `Macchina`, `Ore`", "columns = job"]);
        refused(workbook(&[("Hidden", old)]), &["`Hidden` is hidden", "option instance"]);
    }
}

#[test]
fn a_value_under_a_merged_cell_does_not_count() {
    let merged = |rows, region| {
        let xml = sheet(rows) + &format!(r#"<mergeCells><mergeCell ref="{region}"/></mergeCells>"#);
        zipped(&xlsx_parts(&[("Plan", xml)]))
    };
    reads(
        merged("job,machine,time\na,m,1\nb,n,2\nc,o,3\nd,p,4", "B2:B4"),
        "a/m/1 b/m/2 c/m/3 d/p/4",
    );
    let across = problem(merged("job,machine,time,due\na,m,1,7\nb,m,1,8", "C2:D2"));
    assert_eq!(
        across.nodes().iter().map(|node| node.due.is_some()).collect::<Vec<_>>(),
        [false, true]
    );
    refused(merged("job,machine,time\n,m,1\nb,n,2", "A2:A3"), &["row 2", "job is missing"]);
    let spanned = r#"<t:table-cell t:number-rows-spanned="2"><x:p>a</x:p></t:table-cell>"#;
    let covered = "<t:covered-table-cell><x:p>b</x:p></t:covered-table-cell>";
    reads(ods(&format!("job,machine,time\n{spanned},m,1\n{covered},n,2")), "a/m/1 a/n/2");
}

#[test]
fn numbers_stored_as_text_follow_the_rules_of_csv() {
    let in_xlsx = |text: &str| format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>");
    let in_ods = |text: &str| format!("<t:table-cell><x:p>{text}</x:p></t:table-cell>");
    for (workbook, text) in [(xlsx as fn(&str) -> _, in_xlsx as fn(&str) -> _), (ods, in_ods)] {
        let with = |cells: [String; 3]| {
            workbook(&format!("job,machine,time\na,m,{}", cells.join("\na,m,")))
        };
        reads(
            with([text("0&#44;5"), text("12.500"), "1.255".into()]),
            "a/m/0.5 a/m/12500 a/m/1.255",
        );
        reads(with([text("2"), text("12.500"), "1".into()]), "a/m/2 a/m/12.5 a/m/1");
        refused(with([text("1&#44;250"), "2.5".into(), "1".into()]), &["`1,250` is ambiguous"]);
    }
}

#[test]
fn times_and_machine_order_may_be_on_two_sheets() {
    const TIMES: &str = ",O1,O2,O3\nJ1,5,6,7\nJ2,8,9,4";
    let expected = "J1/2/5 J1/1/6 J1/3/7 J2/3/8 J2/2/9 J2/1/4";
    for workbook in [xlsx_book, ods_book] {
        reads(
            workbook(&[("A", TIMES), ("Notes", "Read me"), ("B", ",O1,O2,O3\nJ2,3,2,1\nJ1,2,1,3")]),
            expected,
        );
        reads(
            workbook(&[("A", "2,1,3\n3,2,1"), ("B", "5,6,7\n8,9,4")]),
            &expected.replace('J', ""),
        );
        let by_machine = [
            ("Hours", "Job,saw,mill\na,1,2\nb,3,4"),
            ("Order", "Job,1st,2nd\na,mill,saw\nb,saw,mill"),
        ];
        reads(workbook(&by_machine), "a/mill/2 a/saw/1 b/saw/3 b/mill/4");
        refused(
            workbook(&[("A", TIMES), ("Machines", ",O1,O2,O3\nJ1,2,1,3")]),
            &["`Machines` differ in their jobs"],
        );
        let months = [("May", "Job,M1,M2\na,5,6"), ("June", "Job,M1,M2\na,7,8")];
        refused(workbook(&months), &["holds 2 instances"]);
    }
}

fn repeated(rows: u64, columns: u64, text: &str) -> String {
    format!(
        r#"<t:table-row t:number-rows-repeated="{rows}"><t:table-cell t:number-columns-repeated="{columns}"><o:annotation><x:p>note</x:p></o:annotation><x:p>{text}</x:p></t:table-cell></t:table-row>"#
    )
}

#[test]
fn repeated_rows_and_cells_are_expanded_within_limits() {
    let padded = format!(
        "job,machine,time\n{}\n{}",
        repeated(2, 3, "7"),
        repeated(4_000_000_000, 16_384, "")
    );
    assert_eq!(nodes(&problem(ods(&padded))), "7/7/7 7/7/7");
    refused(ods(&repeated(4_000_000_000, 3, "7")), &["limit of 4194304 rows"]);
    refused(ods(&repeated(1, 16_384, &"7".repeat(1 << 20))), &["limit of 256 MiB"]);
    refused(ods(&repeated(1, 1, &"7".repeat(17 << 20))), &["cell", "limit of 16 MiB"]);
}

#[test]
fn a_far_cell_costs_nothing() {
    let far = sheet("job,machine,time\na,m,1").replace(
        "</sheetData>",
        r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>"#,
    );
    assert_eq!(nodes(&problem(zipped(&xlsx_parts(&[("Plan", far)])))), "a/m/1");
}

#[test]
fn the_unzipped_size_is_limited() {
    let mut bomb = xlsx(FIGURE_3);
    let entry = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[entry + 24..entry + 28].copy_from_slice(&(600u32 << 20).to_le_bytes());
    refused(bomb, &["unzips to more than the limit of 512 MiB"]);

    let mut parts = xlsx_parts(&[("Plan", sheet(FIGURE_3))]);
    parts[3].1 = "<xf/>".repeat((1 << 20) + 1);
    refused(zipped(&parts), &["`xl/styles.xml`", "limit of 1048576 tags"]);
    parts[3] = ("xl/sharedStrings.xml".into(), "<t>".repeat((1 << 24) + 1));
    refused(zipped(&parts), &["sharedstrings.xml", "limit of 16777216 tags"]);
    refused(zipped(&[("shop.csv".into(), FIGURE_3.into())]), &["zip archive", "unpack it"]);
}

#[test]
fn a_hidden_row_counts_with_a_warning() {
    let (head, row) = ("job,machine,time\na,m,1\n", "b,m,2");
    let hidden = sheet(&format!("{head}{row}")).replace(
        "<row><c t=\"inlineStr\"><is><t>b",
        "<row hidden=\"1\"><c t=\"inlineStr\"><is><t>b",
    );
    let filtered = ods_rows(row).replace("<t:table-row>", "<t:table-row t:visibility=\"filter\">");
    let notes = ("Notes", sheet("remarks"));
    for file in [zipped(&xlsx_parts(&[notes, ("Plan", hidden)])), ods(&format!("{head}{filtered}"))]
    {
        reads(&file, "a/m/1 b/m/2");
        doubted(file, &["row 3", "`Plan` is hidden or filtered out"]);
    }
    let empty = sheet(head).replace("</sheetData>", "<row hidden=\"1\"><c/></row></sheetData>");
    assert_eq!(remarks(zipped(&xlsx_parts(&[("Plan", empty)]))), "");
}

#[test]
fn a_sheet_that_would_change_the_table_is_warned_of() {
    let beside = |other| xlsx_book(&[("Plan", "job,machine,time\na,m,1"), ("Other", other)]);
    doubted(beside("Job,Due date\na,5"), &["`Other` is ignored", "`Due date`"]);
    doubted(beside("Machine,Count\nm,2"), &["`Other` is ignored", "`Count`"]);
    assert_eq!(remarks(beside("Job,Customer\na,ACME")), "");
}
