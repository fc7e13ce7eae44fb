use std::net::{Ipv4Addr, TcpListener};

use clap::Args;

use super::{Global, Status, print};
use crate::error::{Error, Result};
use crate::web;

/// Check orders and compare versions in a browser, on this computer only
#[derive(Args)]
pub struct Serve {
    /// The port on 127.0.0.1; 0 takes any free one
    #[arg(long, value_name = "N", default_value_t = 8080)]
    port: u16,
}

impl Serve {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let rulebook = global.rulebook([])?;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, self.port)).map_err(|error| {
            Error::from(error)
                .within(format!("cannot listen on port {}", self.port))
                .with_help("choose another with --port")
        })?;
        let address = listener.local_addr()?;
        print(format!(
            "Open http://{address}/ in a browser. Ctrl-C stops the server.\n"
        ))?;
        web::serve(listener, rulebook, global.basis).map(|()| Status::Done)
    }
}
