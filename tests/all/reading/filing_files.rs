//! Word files and PDFs, written here byte by byte.

use std::io::{Cursor, Write};

use crate::commands::filing::cites;
use crate::support::{Folder, Run, strings};

fn word(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        archive
            .start_file(
                format!("word/{name}.xml"),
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
    let run = |look: &str, text: &str| format!("<w:r><w:rPr>{look}</w:rPr><w:t>{text}</w:t></w:r>");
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
            let resources = "<< /Font << /F 3 0 R >> /XObject << /X 4 0 R >> >>";
            objects.push(
                format!(
                    "<< /Type /Page /Parent 2 0 R /Resources {resources} /Contents {} 0 R >>",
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
        read(&file(
            std::slice::from_ref(&text),
            b"null",
            "/Encrypt 4 0 R",
        ))
        .refuses(&["is encrypted"]);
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
