//! Routes, their fields and their statuses.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use super::json::{assert_keys, files};
use super::{OLD, Release, pinned};
use crate::support::Folder;

struct Server {
    child: Child,
    host: String,
    folder: Folder,
}

impl Server {
    fn start(folder: Folder) -> Self {
        let mut line = String::new();
        let mut child = folder
            .command(&format!("serve --port 0 {OLD}"))
            .spawn()
            .unwrap();
        BufReader::new(child.stdout.take().unwrap())
            .read_line(&mut line)
            .unwrap();
        Self {
            child,
            host: line.split('/').nth(2).unwrap().to_owned(),
            folder,
        }
    }

    /// The status and the body, for a method, an address and any form fields.
    fn ask(&self, request: &str) -> (String, String) {
        let words: Vec<&str> = request.split(' ').collect();
        let mut body: String = words[2..].iter().map(|field| self.part(field)).collect();
        let mut head = format!(
            "{} {} HTTP/1.0\r\nHost: {}\r\n",
            words[0], words[1], self.host
        );
        if !body.is_empty() {
            body += "--cut--\r\n";
            head += "Content-Type: multipart/form-data; boundary=cut\r\n";
        }
        let (mut stream, mut bytes) = (TcpStream::connect(&self.host).unwrap(), Vec::new());
        write!(stream, "{head}Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        stream.read_to_end(&mut bytes).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        (
            text[9..12].to_owned(),
            text.split_once("\r\n\r\n").unwrap().1.to_owned(),
        )
    }

    fn part(&self, field: &str) -> String {
        let (name, value) = field.split_once('=').unwrap();
        let (file, value) = match value.strip_prefix('@') {
            Some(path) => (format!("; filename=\"{path}\""), self.folder.read(path)),
            None => (String::new(), value.to_owned()),
        };
        format!("--cut\r\nContent-Disposition: form-data; name=\"{name}\"{file}\r\n\r\n{value}\r\n")
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

#[test]
fn every_route_takes_its_fields() {
    for (folder, cases) in pinned("routes.txt") {
        let server = Server::start(folder);
        for (request, expected) in cases {
            let (status, text) = expected.split_once(' ').unwrap_or((&expected, ""));
            let (found, body) = server.ask(&request);
            assert!(
                found == status && body.contains(text),
                "{request}: {found}\n{body}"
            );
        }
    }
}

#[test]
fn every_json_routes_keys_are_there() {
    for release in Release::all() {
        let server = Server::start(release.stored());
        let (of_routes, _) = files(&release);
        for file in of_routes {
            assert_keys(&file, |address| server.ask(&format!("GET {address}")).1);
        }
    }
}
