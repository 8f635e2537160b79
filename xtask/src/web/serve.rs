//! Just enough HTTP to look at the site on this computer.

use std::fs;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, ensure};

const MAX_REQUEST_BYTES: u64 = 64 << 10;
const PATIENCE: Duration = Duration::from_secs(10);

const TYPES: [(&str, &str); 6] = [
    ("css", "text/css"),
    ("html", "text/html; charset=utf-8"),
    ("js", "text/javascript"),
    ("svg", "image/svg+xml"),
    ("txt", "text/plain; charset=utf-8"),
    ("wasm", "application/wasm"),
];

pub(super) fn serve(site: &Path, port: u16) -> anyhow::Result<()> {
    ensure!(site.is_dir(), "the site has not been built");
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .with_context(|| format!("cannot listen on port {port}; --serve PORT takes another"))?;
    println!("serving http://{}/ until Ctrl-C", listener.local_addr()?);
    std::thread::scope(|scope| {
        for stream in listener.incoming().flatten() {
            // A browser that hangs up early is no concern of ours.
            scope.spawn(move || answer(site, &stream).ok());
        }
    });
    Ok(())
}

fn answer(site: &Path, mut stream: &TcpStream) -> io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    let mut lines = BufReader::new(stream.take(MAX_REQUEST_BYTES)).lines();
    let request = lines.next().transpose()?.unwrap_or_default();
    while !lines.next().transpose()?.unwrap_or_default().is_empty() {}
    let (status, (kind, body)) = match file(site, &request) {
        Some(found) => ("200 OK", found),
        None => ("404 Not Found", ("text/plain", b"not found\n".into())),
    };
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Length: {}\r\n\
         Cache-Control: no-cache\r\nConnection: close\r\n\r\n",
        body.len()
    );
    stream.write_all(&[head.as_bytes(), &body].concat())
}

/// The type and contents of the file that a request's first line asks for, if it is in the site.
fn file(site: &Path, request: &str) -> Option<(&'static str, Vec<u8>)> {
    let path = match request.strip_prefix("GET /")?.split([' ', '?']).next()? {
        "" => "index.html",
        path => path,
    };
    let is_plain = |step: &str| !step.is_empty() && step != ".." && !step.contains(['\\', ':']);
    let extension = path.rsplit('.').next()?;
    let (_, kind) = TYPES.iter().find(|known| known.0 == extension)?;
    let body = path
        .split('/')
        .all(is_plain)
        .then(|| fs::read(site.join(path)));
    Some((kind, body?.ok()?))
}

#[test]
fn only_the_site_is_served() {
    let top = tempfile::tempdir().unwrap();
    let (site, outside) = (top.path().join("site"), top.path().join("outside.txt"));
    fs::create_dir(&site).unwrap();
    fs::write(site.join("index.html"), "in").unwrap();
    fs::write(&outside, "out").unwrap();
    let get = |path: &str| file(&site, &format!("GET /{path} HTTP/1.1")).map(|found| found.1);
    assert_eq!(get("?x"), Some(b"in".into()));
    assert_eq!(get("../outside.txt"), None);
    assert_eq!(get(outside.to_str().unwrap()), None);
}
