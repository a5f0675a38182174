//! The CPU time that a server spends on a request, with hyper and the system calls included.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    sync::mpsc,
    thread,
    time::Duration,
};

use axum::Router;
use cpu_time::ThreadTime;
use tokio::{net::TcpListener, runtime};

use crate::browser::HEAD;

/// With several requests waiting, the server does not sleep and wake for each one.
const CONNECTIONS: usize = 16;

/// A router that is served by a thread of its own, and a client that is connected to it.
pub(crate) struct Server {
    runtime: runtime::Handle,
    connections: Vec<BufReader<TcpStream>>,
    request: String,
    body: Vec<u8>,
}

impl Server {
    pub(crate) fn start(router: Router, path: &str) -> Self {
        let runtime = runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
        let (address, handle) = (listener.local_addr().unwrap(), runtime.handle().clone());
        thread::spawn(move || runtime.block_on(axum::serve(listener, router).into_future()));
        let connect = |_| BufReader::new(TcpStream::connect(address).unwrap());
        Self {
            runtime: handle,
            connections: (0..CONNECTIONS).map(connect).collect(),
            request: format!("GET {path} HTTP/1.1\n{HEAD}\n\n").replace('\n', "\r\n"),
            body: Vec::new(),
        }
    }

    /// The body of the last response.
    pub(crate) fn body(&self) -> &[u8] {
        &self.body
    }

    /// Sends `count` requests, and returns the CPU time of the server's thread.
    pub(crate) fn send(&mut self, count: u32) -> Duration {
        let (start, mut left) = (self.cpu_time(), count as usize);
        while left > 0 {
            let batch = &mut self.connections[..left.min(CONNECTIONS)];
            for connection in &mut *batch {
                connection.get_mut().write_all(self.request.as_bytes()).unwrap();
            }
            batch.iter_mut().for_each(|connection| read_response(connection, &mut self.body));
            left -= batch.len();
        }
        self.cpu_time() - start
    }

    fn cpu_time(&self) -> Duration {
        let (sender, receiver) = mpsc::channel();
        self.runtime.spawn(async move { sender.send(ThreadTime::now().as_duration()) });
        receiver.recv().unwrap()
    }
}

fn read_response(connection: &mut BufReader<TcpStream>, body: &mut Vec<u8>) {
    let mut head = connection.lines().map(Result::unwrap).take_while(|line| !line.is_empty());
    assert_eq!(head.next().unwrap(), "HTTP/1.1 200 OK");
    let lengths = head.filter_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
    body.resize(lengths.last().unwrap(), 0);
    connection.read_exact(body).unwrap();
}
