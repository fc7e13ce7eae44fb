//! `serve`, over plain HTTP. `tests/browser/run` tries the pages in a browser.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use crate::support::{Folder, assert_has, run};

struct Server {
    child: Child,
    host: String,
    _folder: Folder,
}

impl Server {
    fn start() -> Self {
        let folder = Folder::new();
        let (mut child, mut line) = (
            folder.command("serve --port 0").spawn().unwrap(),
            String::new(),
        );
        BufReader::new(child.stdout.take().unwrap())
            .read_line(&mut line)
            .unwrap();
        Self {
            child,
            host: line.split('/').nth(2).unwrap().to_owned(),
            _folder: folder,
        }
    }

    fn open(&self, request: &str, headers: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        write!(
            stream,
            "{request} HTTP/1.1\r\nConnection: close\r\n{headers}\r\n"
        )
        .unwrap();
        stream
    }

    fn get(&self, address: &str) -> (u16, String) {
        answer(self.open(
            &format!("GET {address}"),
            &format!("Host: {}\r\n", self.host),
        ))
    }

    fn start_upload(&self, length: usize) -> TcpStream {
        let kind = "Content-Type: multipart/form-data; boundary=cut";
        self.open(
            "POST /replay",
            &format!(
                "Host: {}\r\n{kind}\r\nContent-Length: {length}\r\n",
                self.host
            ),
        )
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

fn answer(mut stream: TcpStream) -> (u16, String) {
    let mut bytes = Vec::new();
    // A server that refuses a body may reset the connection after its answer.
    let _ = stream.read_to_end(&mut bytes);
    let text = String::from_utf8(bytes).unwrap();
    (
        text[9..12].parse().unwrap(),
        text.split_once("\r\n\r\n").unwrap().1.to_owned(),
    )
}

const FILE: &str =
    "--cut\r\nContent-Disposition: form-data; name=\"orders\"; filename=\"<b>.csv\"\r\n\r\n";

#[test]
fn json_routes_give_the_command_lines_output() {
    let server = Server::start();
    assert!(server.host.starts_with("127.0.0.1:"));
    for (address, command) in [
        (
            "/api/check?exchange=MIAX&date=2019-07-01&side=buy&price=0.20&nbo=0.10&iso=",
            "check --exchange MIAX --date 2019-07-01 --side buy --price 0.20 --nbo 0.10",
        ),
        (
            "/api/diff?from=MIAX@2020-01-02&to=PEARL-519&basis=system",
            "diff MIAX@2020-01-02 PEARL-519 --basis system",
        ),
        ("/api/diff?to=PEARL-519", "diff PEARL-519"),
    ] {
        assert_eq!(
            server.get(address),
            (200, run(&format!("{command} --format json")).out)
        );
    }
}

#[test]
fn a_bad_request_names_its_field() {
    let server = Server::start();
    for (query, field) in [
        ("check?exchange=MIAX&date=2020-01-02&price=0", "price"),
        ("check?exchange=MIAX&date=2001-01-02", "date"),
        ("check?exchange=MIAX", "date"),
        ("check?exchange=NYSE&date=2020-01-02", "exchange"),
        ("check?exchange=MIAX&date=2020-01-02&isso=true", ""),
        ("check?ruleset=examples/draft.yaml", "ruleset"),
        ("diff?to=examples/draft.yaml", "to"),
        ("diff?to=PEARL-519&basis=both", "basis"),
    ] {
        let (status, body) = server.get(&format!("/api/{query}"));
        assert_eq!(
            (
                status,
                serde_json::from_str::<serde_json::Value>(&body).unwrap()["field"].as_str()
            ),
            (400, Some(field)),
            "{query}"
        );
    }
}

#[test]
fn typed_text_stays_text_on_every_page() {
    let server = Server::start();
    for page in [
        "/?exchange=",
        "/?tif=",
        "/?",
        "/version?name=",
        "/diff?to=",
        "/what-if?version=",
        "/what-if?version=PEARL-519&set.low_bid=",
    ] {
        let (status, body) = server.get(&format!("{page}%22%3E%3Cb%3E"));
        assert!(
            status == 400 && body.contains("&lt;b&gt;") && !body.contains("<b>"),
            "{page}"
        );
    }
}

#[test]
fn a_diff_of_one_version_shows_what_it_amends() {
    let page = Server::start().get("/diff?to=SR-MIAX-2019-26").1;
    let selected: Vec<&str> = page
        .split(" selected>")
        .skip(1)
        .map(|rest| rest.split('<').next().unwrap())
        .collect();
    assert_eq!(selected[..2], ["SR-MIAX-2014-20", "SR-MIAX-2019-26"]);
}

#[test]
fn other_sites_are_refused() {
    let server = Server::start();
    let own = format!("Host: {}\r\n", server.host);
    for (headers, status) in [
        (format!("{own}Origin: http://{}\r\n", server.host), 200),
        (format!("{own}Origin: https://example.com\r\n"), 403),
        (format!("{own}Origin: null\r\n"), 403),
        (own.replace("127.0.0.1", "127.0.0.1.example.com"), 403),
    ] {
        assert_eq!(
            answer(server.open("GET /", &headers)).0,
            status,
            "{headers}"
        );
    }
}

#[test]
fn an_upload_under_way_holds_up_no_other_page() {
    let server = Server::start();
    let body = format!(
        "{FILE}date,exchange,side,price,nbo,order_id\n2020-01-02,MIAX,buy,9,1,<b>\n\r\n--cut--\r\n"
    );
    let mut upload = server.start_upload(body.len());
    upload.write_all(&body.as_bytes()[..100]).unwrap();
    assert_eq!(server.get("/timeline").0, 200);
    upload.write_all(&body.as_bytes()[100..]).unwrap();
    let (_, page) = answer(upload);
    assert_has(
        &page,
        &["1 row: 1 reject", "Id &lt;b&gt;<", "&lt;b&gt;.csv"],
    );
}

#[test]
fn a_page_names_its_fields_and_leaves_a_name_that_looks_like_a_flag() {
    let server = Server::start();
    let replay = |rows: &str| {
        let body = format!("{}{rows}\r\n--cut--\r\n", FILE.replace("<b>", "--date"));
        let mut upload = server.start_upload(body.len());
        upload.write_all(body.as_bytes()).unwrap();
        answer(upload).1
    };
    let page =
        replay("date,exchange,side,price,nbo\n2020-01-02,MIAX,buy,110,1\n2020-01-02,,buy,1,1\n");
    assert_has(
        &page,
        &[
            "lines of --date.csv",
            "; the field “Exchange” fills it</td>",
        ],
    );
    assert!(!page.contains("--exchange"));
    assert!(page.find("100 times").unwrap() < page.find("The rows").unwrap());
    let page = replay("date,exchange,price\n2020-01-02,MIAX,1\n");
    let problem = page.split("id=\"problem-orders\"").nth(1).unwrap();
    assert_has(
        problem.split("</p>").next().unwrap(),
        &[
            "--date.csv: no column",
            "<code>side=buy</code> in the field “Facts”",
        ],
    );
    assert!(!page.contains("rulebook inspect"));
}

#[test]
fn an_upload_past_the_limit_is_refused() {
    let server = Server::start();
    let (mut upload, block) = (server.start_upload(300 << 20), vec![b'x'; 1 << 20]);
    upload.write_all(FILE.as_bytes()).unwrap();
    (0..257)
        .try_for_each(|_| upload.write_all(&block))
        .unwrap_or_default();
    assert_has(&answer(upload).1, &["larger than the limit of 256 MiB"]);
}

#[test]
fn the_route_for_every_exchange_gives_what_compare_gives() {
    let server = Server::start();
    let (status, body) = server.get("/api/compare?side=sell&price=0.10&nbb=0.25&on=2020-01-02");
    let call = "compare --side sell --price 0.10 --nbb 0.25 --on 2020-01-02 --format json";
    assert_eq!((status, body), (200, run(call).out));
    let both = "/api/compare?side=buy&price=1&on=2020-01-02&since=2019-01-02";
    assert_eq!(server.get(both).0, 400);
}
