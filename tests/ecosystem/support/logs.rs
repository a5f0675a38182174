//! What a test's thread sends to `tracing`.

use std::{cell::RefCell, io, sync::Once};

thread_local!(static LOG: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });

struct ThreadLog;

impl io::Write for ThreadLog {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        LOG.with_borrow_mut(|log| log.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The lines that are logged while `work` runs.
pub(crate) async fn logged(work: impl IntoFuture) -> Vec<String> {
    // A subscriber for one thread would miss the events that another thread has met first.
    static SUBSCRIBE: Once = Once::new();
    SUBSCRIBE.call_once(|| {
        let format = tracing_subscriber::fmt().without_time().with_ansi(false).with_target(false);
        tracing::subscriber::set_global_default(format.with_writer(|| ThreadLog).finish()).unwrap();
    });
    LOG.take();
    work.await;
    String::from_utf8(LOG.take()).unwrap().lines().map(|line| line.trim().to_owned()).collect()
}
