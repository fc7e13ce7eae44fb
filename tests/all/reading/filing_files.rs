//! Word files and PDFs, written here byte by byte.

use std::io::{Cursor, Write};

use serde_json::Value;

use super::exhibit_text::texts;
use crate::commands::filing::cites;
use crate::support::{Folder, Run, assert_has, items, strings};

/// A name that starts with `/` is the whole of its path.
fn word(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        archive
            .start_file(
                name.strip_prefix('/')
                    .map_or(format!("word/{name}.xml"), str::to_owned),
                zip::write::SimpleFileOptions::default(),
            )
            .unwrap();
        write!(
            archive,
            "<w:root xmlns:w=\"wordprocessingml\">{xml}</w:root>"
        )
        .unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn read(bytes: &[u8]) -> Run {
    Folder::with("f", bytes).run("filing f --format json")
}

#[test]
fn word_gives_automatic_labels_underlining_and_tracked_changes() {
    let listed = |level: u8, runs: &[String]| {
        format!(
            "<w:p><w:pPr><w:numPr><w:ilvl w:val=\"{level}\"/><w:numId w:val=\"1\"/></w:numPr></w:pPr>{}</w:p>",
            runs.concat()
        )
    };
    let body = [
        format!(
            "<w:p>{}</w:p><w:p>{}</w:p>",
            run("", "EXHIBIT 5"),
            run("", "Rule 7. Checks")
        ),
        listed(
            0,
            &[
                run("", "Bids &amp; offers of $0.25"),
                run("<w:vertAlign w:val=\"superscript\"/>", "1"),
                run("<w:vanish/>", "hidden"),
            ],
        ),
        listed(
            1,
            &[
                run("<w:strike/>", "Old"),
                run("<w:rStyle w:val=\"New\"/>", "New"),
                run("<w:u w:val=\"none\"/>", " words."),
            ],
        ),
        listed(
            0,
            &[
                "<w:del><w:r><w:delText>Gone</w:delText></w:r></w:del>".to_owned(),
                format!("<w:ins>{}</w:ins>", run("", "Come")),
                run("", " here."),
            ],
        ),
    ];
    let level = |level: u8, style: &str| {
        format!(
            "<w:lvl w:ilvl=\"{level}\"><w:start w:val=\"1\"/><w:numFmt w:val=\"{style}\"/><w:lvlText w:val=\"(%{})\"/></w:lvl>",
            level + 1
        )
    };
    let numbering = format!(
        "<w:abstractNum w:abstractNumId=\"0\">{}{}</w:abstractNum><w:num w:numId=\"1\"><w:abstractNumId w:val=\"0\"/></w:num>",
        level(0, "lowerLetter"),
        level(1, "decimal")
    );
    let file = word(&[
        ("document", &body.concat()),
        ("numbering", &numbering),
        (
            "styles",
            "<w:style w:styleId=\"New\"><w:rPr><w:u w:val=\"single\"/></w:rPr></w:style>",
        ),
        (
            "header1",
            &format!("<w:p>{}</w:p>", run("", "SR-X-2024-01")),
        ),
    ]);
    let filing = read(&file).json();
    let each = |key: &str| [0, 1, 2].map(|index| filing["paragraphs"][index][key].clone());
    assert_eq!(
        (cites(&filing).as_str(), filing["filing"].as_str()),
        ("7(a) 7(a)(1) 7(b)", Some("SR-X-2024-01"))
    );
    assert_eq!(
        each("text"),
        ["Bids & offers of $0.25¹", "New words.", "Come here."]
    );
    assert_eq!(
        each("deleted")
            .each_ref()
            .map(|list| strings(list).concat()),
        ["", "Old", "Gone"]
    );
    assert_eq!(
        each("added").each_ref().map(|list| strings(list).concat()),
        ["", "New", "Come"]
    );
    let inserted = body[1].replace("</w:pPr>", "<w:rPr><w:ins/></w:rPr></w:pPr>");
    let tracked = [&body[0], &body[1], &inserted, &body[3]]
        .map(String::as_str)
        .concat();
    let filing = read(&word(&[("document", &tracked), ("numbering", &numbering)])).json();
    assert_eq!(cites(&filing), "7(a) 7(b) 7(c)<7(b)");
    read(&file[..file.len() / 2]).refuses(&["cut short or damaged"]);
    read(&word(&[("document", &"<a>".repeat(5_000))])).refuses(&["nest too deep"]);
}

fn run(look: &str, text: &str) -> String {
    format!("<r><rPr>{look}</rPr><t>{text}</t></r>")
}

fn exhibit(paragraphs: &str) -> String {
    format!("<p><r><t>EXHIBIT 5</t></r></p><p><r><t>Rule 7. Checks</t></r></p>{paragraphs}")
}

/// Asserts the first paragraph's text, and that it has a doubt with these words, or else that nothing is in doubt.
#[track_caller]
fn assert_reads(filing: &Value, text: &str, doubt: &str) {
    assert_eq!(texts(filing)[0], text);
    let doubts = items(&filing["doubts"]);
    assert_eq!(doubts.is_empty(), doubt.is_empty(), "{text}: {doubts:?}");
    assert!(doubts.iter().all(|own| own["cite"] == "7(a)"), "{doubts:?}");
    assert_has(&filing["doubts"].to_string(), &[doubt]);
}

#[test]
fn word_markup_is_read_or_doubted_and_never_joins_a_figure() {
    let field = |code: &str, result: &str| {
        let [begin, separate, end] = ["begin", "separate", "end"]
            .map(|kind| format!("<r><fldChar fldCharType='{kind}'/></r>"));
        format!("{begin}{code}{separate}{result}{end}")
    };
    let code = |text: &str| format!("<r><instrText>{text}</instrText></r>");
    let one = run("", "1");
    let nested = field(&(code("IF ") + &field(&code("PAGE"), &one)), &run("", "0"));
    let boxed = format!("<r><pict><txbxContent><p>{one}</p></txbxContent></pict></r>");
    for (markup, figure, doubt) in [
        (nested, "$50", ""),
        (field(&code("XE limit"), ""), "$5", ""),
        (
            format!(
                "<bookmarkStart/><sdt><sdtPr><id/></sdtPr><sdtContent>{one}</sdtContent></sdt>"
            ),
            "$51",
            "",
        ),
        (
            run("<b/><color val='FF0000'/><rtl val='0'/>", "1"),
            "$51",
            "",
        ),
        (
            run("<color val='FFFFFF'/><shd fill='000080'/>", "1"),
            "$51",
            "",
        ),
        (run("<position val='8'/>", "1"), "$5¹", "raised or lowered"),
        (
            run("<position val='3pt'/>", "1"),
            "$5¹",
            "raised or lowered",
        ),
        (
            run("<vertAlign val='subscript'/>", "1"),
            "$5₁",
            "raised or lowered",
        ),
        (run("<sz val='12'/>", "1"), "$5 1", "different type"),
        (
            run("<vanish/>", "1"),
            "$5",
            "does not show on the page is left out. It has `1`",
        ),
        (run("<color val='FFFFFF'/>", "1"), "$5", "does not show"),
        (
            run("<textFill><noFill/></textFill>", "1"),
            "$5 1",
            "the format `textFill`",
        ),
        (format!("<oMath>{one}</oMath>"), "$5\u{fffd}", "An equation"),
        (
            field(&code("EQ \\f(1,2)"), ""),
            "$5\u{fffd}",
            "what a field shows",
        ),
        (boxed, "$5", "A text box is left out. It has `1`"),
        (
            "<r><drawing><inline/></drawing></r>".to_owned(),
            "$5\u{fffd}",
            "A picture",
        ),
        ("<r><commentReference/></r>".to_owned(), "$5", "A comment"),
        (
            format!("<novel>{one}</novel>"),
            "$5\u{fffd}",
            "The markup `novel`",
        ),
    ] {
        let body = format!(
            "<p>{}{markup}{}</p><p>{}</p>",
            run("", "(a) At most $5"),
            run("", " each."),
            run("", "(b) More.")
        );
        let filing = read(&word(&[("document", &exhibit(&body))])).json();
        assert_reads(&filing, &format!("At most {figure} each."), doubt);
    }
    let in_a_box = |text: &str| {
        format!(
            "<p><r><pict><txbxContent><p>{}</p></txbxContent></pict></r></p>",
            run("", text)
        )
    };
    let rule = format!(
        "<p>{}</p><p>{}</p>",
        run("", "Rule 7. Checks"),
        run("", "(a) One.")
    );
    let headed = [in_a_box("Exhibit 5"), rule, in_a_box("Page 1 of 2")].concat();
    assert_reads(&read(&word(&[("document", &headed)])).json(), "One.", "");
    read(&word(&[("document", &in_a_box("Rule 7. Checks"))])).refuses(&["outside its text boxes"]);
    let endless = exhibit("<p><r><fldChar fldCharType='begin'/></r></p>");
    read(&word(&[("document", &endless)])).refuses(&["a field in it never ends"]);
}

#[test]
fn word_follows_moves_list_styles_and_the_links_between_parts() {
    let item = |style: &str, change: &str, text: &str| {
        let runs = match change {
            "" => run("", text),
            _ => format!("<{change}>{}</{change}>", run("", text)),
        };
        let mark = if change.is_empty() {
            String::new()
        } else {
            format!("<{change}/>")
        };
        format!("<p><pPr><pStyle val='{style}'/><rPr>{mark}</rPr></pPr>{runs}</p>")
    };
    let body = [
        item("Outer", "moveFrom", "Moved."),
        item("Outer", "", "Stays."),
        item("Inner", "", "Its part."),
        item("Outer", "moveTo", "Moved."),
    ];
    let styles = "<style styleId='Outer'><pPr><numPr><numId val='1'/></numPr></pPr></style><style styleId='Inner'><basedOn val='Outer'/></style>";
    let numbering = "<abstractNum abstractNumId='0'><styleLink val='Rules'/>\
        <lvl ilvl='0'><numFmt val='lowerLetter'/><lvlText val='(%1)'/></lvl>\
        <lvl ilvl='1'><numFmt val='decimal'/><pStyle val='Inner'/><lvlText val='(%2)'/></lvl></abstractNum>\
        <abstractNum abstractNumId='1'><numStyleLink val='Rules'/></abstractNum><num numId='1'><abstractNumId val='1'/></num>";
    let link =
        |kind: &str, target: &str| format!("<Relationship Type='r/{kind}' Target='{target}'/>");
    let filing = |numbering: &str| {
        let file = word(&[
            ("/_rels/.rels", &link("officeDocument", "/text/Main.xml")),
            ("/text/main.xml", &exhibit(&body.concat())),
            (
                "/text/_rels/main.xml.rels",
                &(link("styles", "../word/s.xml") + &link("numbering", "n.xml")),
            ),
            ("s", styles),
            ("/text/n.xml", numbering),
        ]);
        read(&file).json()
    };
    let moved = filing(numbering);
    assert_eq!(cites(&moved), "<7(a) 7(a)<7(b) 7(a)(1)<7(b)(1) 7(b)");
    assert_eq!(strings(&moved["paragraphs"][3]["added"]), ["Moved."]);
    let in_words = filing(&numbering.replace("decimal", "ordinalText"));
    assert_has(
        &in_words["doubts"].to_string(),
        &["label cannot be worked out"],
    );
}

#[test]
fn a_figure_in_a_cell_is_no_page_number_and_no_label() {
    let row = |cells: &[&str]| {
        let cell = |text: &&str| format!("<tc><p>{}</p></tc>", run("", text));
        format!("<tr>{}</tr>", String::from_iter(cells.iter().map(cell)))
    };
    let rows = [
        row(&["(a)", "Sizes are:"]),
        row(&["1", "Low", "(1)", "or", "250"]),
        row(&["", "(b)", "More."]),
    ];
    let body = exhibit(&format!("<tbl>{}</tbl>", rows.concat()));
    let filing = read(&word(&[("document", &body)])).json();
    assert_reads(&filing, "Sizes are: 1 Low (1) or 250", "");
    assert_eq!(cites(&filing), "7(a) 7(b)");
}

#[cfg(feature = "pdf")]
mod pdf {
    use super::*;

    /// Each page has its content, in Courier, whose letters are 0.6 of their size wide. `more` is object 4.
    fn file(pages: &[String], more: &[u8], trailer: &str) -> Vec<u8> {
        let kids: String = (0..pages.len())
            .map(|index| format!("{} 0 R ", 5 + 2 * index))
            .collect();
        let mut objects = vec![
            b"<< /Type /Catalog /Pages 2 0 R >>".to_vec(),
            format!(
                "<< /Type /Pages /Kids [{kids}] /Count {} /MediaBox [0 0 612 792] >>",
                pages.len()
            )
            .into_bytes(),
            b"<< /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding >>"
                .to_vec(),
            more.to_vec(),
        ];
        for (index, content) in pages.iter().enumerate() {
            let annotations = if more.starts_with(b"<< /Type /Annot") {
                "/Annots [4 0 R]"
            } else {
                ""
            };
            let resources = "<< /Font << /F 3 0 R >> /XObject << /X 4 0 R >> >>";
            objects.push(
                format!(
                    "<< /Type /Page /Parent 2 0 R /Resources {resources} {annotations} /Contents {} 0 R >>",
                    6 + 2 * index
                )
                .into_bytes(),
            );
            objects.push(stream("", content.as_bytes()));
        }
        let (mut bytes, mut table) = (b"%PDF-1.4\n".to_vec(), "0000000000 65535 f \n".to_owned());
        for (index, object) in objects.iter().enumerate() {
            table += &format!("{:010} 00000 n \n", bytes.len());
            bytes.extend(
                [
                    format!("{} 0 obj\n", index + 1).as_bytes(),
                    object,
                    b"\nendobj\n",
                ]
                .concat(),
            );
        }
        let (count, start) = (objects.len() + 1, bytes.len());
        write!(bytes, "xref\n0 {count}\n{table}trailer\n<< /Size {count} /Root 1 0 R {trailer} >>\nstartxref\n{start}\n%%EOF\n").unwrap();
        bytes
    }

    fn stream(keys: &str, data: &[u8]) -> Vec<u8> {
        [
            format!("<< {keys} /Length {} >>\nstream\n", data.len()).as_bytes(),
            data,
            b"\nendstream",
        ]
        .concat()
    }

    fn line(y: u32, text: &str) -> String {
        format!("BT /F 10 Tf 72 {y} Td ({text}) Tj ET\n")
    }

    #[test]
    fn a_pdf_gives_underlining_and_whole_figures_across_pages() {
        let first = [
            line(760, "SR-X-2024-01 Page 1 of 2"),
            line(700, "EXHIBIT 5"),
            line(676, "Rule 7. Checks"),
            line(652, "(a) Bands are [$1.00]$2.00 wide, as"),
            "198 650 30 0.5 re f\n".to_owned(),
            "BT /F 10 Tf 72 640 Td [(of 2) -60 (0) -60 (1) -60 (9) -600 (and)] TJ /F 6 Tf 4 Ts (3) Tj 0 Ts ET\n".to_owned(),
        ];
        let second = [
            line(760, "SR-X-2024-01 Page 2 of 2"),
            line(700, "later years."),
            line(676, "(b) More."),
        ];
        let bytes = file(&[first.concat(), second.concat()], b"null", "");
        let filing = read(&bytes).json();
        let paragraph = &filing["paragraphs"][0];
        assert_eq!(
            paragraph["text"],
            "Bands are $2.00 wide, as of 2019 and³ later years."
        );
        assert_eq!(
            [strings(&paragraph["deleted"]), strings(&paragraph["added"])],
            [["$1.00"], ["$2.00"]]
        );
        assert_eq!(
            (cites(&filing).as_str(), filing["filing"].as_str()),
            ("7(a) 7(b)", Some("SR-X-2024-01"))
        );
        read(&bytes[..bytes.len() - 200]).refuses(&["cut short or damaged"]);
    }

    #[test]
    fn what_a_pdf_hides_or_lays_over_its_text_is_doubted_and_never_joins_a_figure() {
        let after = |state: &str| format!("q BT /F 10 Tf {state} 156 652 Td (1) Tj ET Q");
        let annotation =
            |keys: &str| format!("<< /Type /Annot /Rect [150 650 156 661] /Subtype {keys} >>");
        let none = || "null".to_owned();
        for (drawn, object, figure, doubt) in [
            (after("1 0 0 rg"), none(), "$51", ""),
            (
                format!("156 648 9 14 re f {}", after("1 g")),
                none(),
                "$51",
                "",
            ),
            (String::new(), annotation("/Link"), "$5", ""),
            (
                after("1 g"),
                none(),
                "$5",
                "does not show on the page is left out. It has `1`",
            ),
            (after("3 Tr"), none(), "$5", "does not show"),
            (after("/F 1 Tf"), none(), "$5", "does not show"),
            (
                format!("0 0 9 9 re W n {}", after("")),
                none(),
                "$5",
                "does not show",
            ),
            (
                after("") + " 1 g 156 648 9 14 re f",
                none(),
                "$5",
                "does not show",
            ),
            ("/OC /L BDC EMC".to_owned(), none(), "$5", "A layer"),
            (after("/F 7 Tf -2 Ts"), none(), "$5₁", "raised or lowered"),
            (after("/F 6 Tf"), none(), "$5 1", "different type"),
            (
                after(""),
                annotation("/StrikeOut"),
                "$1",
                "An annotation strikes out",
            ),
            (
                String::new(),
                annotation("/FreeText /Contents (0)"),
                "$5",
                "annotation is left out. It has `0`",
            ),
            (
                "BT /F 10 Tf 0 1 -1 0 170 650 Tm (1) Tj ET".to_owned(),
                none(),
                "$5",
                "at an angle",
            ),
        ] {
            let lines = [
                line(700, "EXHIBIT 5"),
                line(676, "Rule 7. Checks"),
                line(628, "(b) More."),
                line(652, "(a) At most $5"),
            ];
            let filing = read(&file(&[lines.concat() + &drawn], object.as_bytes(), "")).json();
            assert_reads(&filing, &format!("At most {figure}"), doubt);
        }
    }

    #[test]
    fn a_tables_border_is_no_underlining_or_else_a_doubt() {
        let sides = "66 649 0.5 14 re f 300 649 0.5 14 re f";
        for (sides, added, doubt) in [(sides, "$5", ""), ("", "At most $5", "may be a border")] {
            let lines = [
                line(700, "EXHIBIT 5"),
                line(676, "Rule 7. Checks"),
                line(652, "(a) At most $5"),
            ];
            let page = format!(
                "{} 66 649 234 0.5 re f 144 650 12 0.5 re f {sides}",
                lines.concat()
            );
            let filing = read(&file(&[page], b"null", "")).json();
            assert_reads(&filing, "At most $5", doubt);
            assert_eq!(strings(&filing["paragraphs"][0]["added"]), [added]);
        }
    }

    #[test]
    fn a_pdf_with_only_an_owners_password_is_read() {
        let filing = read(include_bytes!("../../files/owner-password.pdf")).json();
        assert_eq!(
            texts(&filing),
            ["The band is 50% of the offer.", "The rest stays."]
        );
    }

    #[test]
    fn a_pdf_that_cannot_be_trusted_or_bounded_is_refused() {
        let text = [
            line(700, "Rule 7. Checks"),
            line(676, "(a) One."),
            line(652, "(b) Two."),
        ]
        .concat();
        let picture = stream(
            "/Subtype /Image /Width 1 /Height 1 /BitsPerComponent 8 /ColorSpace /DeviceGray",
            b"x",
        );
        read(&file(&[format!("/X Do 3 Tr {text}")], &picture, "")).refuses(&["is a scan"]);
        let locked = format!(
            "<< /Filter /Standard /V 1 /R 2 /P -4 /O <{0}> /U <{0}> >>",
            "00".repeat(32)
        );
        read(&file(
            std::slice::from_ref(&text),
            locked.as_bytes(),
            "/Encrypt 4 0 R /ID [<00> <00>]",
        ))
        .refuses(&["without a password"]);
        let endless = stream(
            "/Subtype /Form /BBox [0 0 9 9] /Resources << /XObject << /X 4 0 R >> >>",
            b"/X Do /X Do",
        );
        read(&file(&["/X Do".to_owned()], &endless, "")).refuses(&["no rule text"]);
        read(&file(&["0 0 9 1 re f ".repeat(110_000)], b"null", "")).refuses(&["draws far more"]);
        let packed_twice = stream("/Filter [/FlateDecode /FlateDecode]", &[0; 1_000]);
        read(&file(&[text], &packed_twice, "")).refuses(&["larger than the limit of 256 MiB"]);
    }
}
