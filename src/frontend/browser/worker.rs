//! The calls between the engine and the worker that runs it.
//!
//! A message has a header, which is JSON, and a body of bytes. `web/src/protocol.ts` lists them.

use serde_json::Value;

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    /// Copies the header and the body of the request that [`serve`] was called for.
    fn take_request(header: *mut u8, body: *mut u8);
    fn send_event(header: *const u8, header_length: usize, body: *const u8, body_length: usize);
    /// Waits for input, and gives the count of bytes read, or -1 if Stop came first.
    fn read_input(buffer: *mut u8, length: usize) -> isize;
    fn write_output(descriptor: u8, bytes: *const u8, length: usize);
}

/// Answers one request, of which these are the lengths.
#[unsafe(no_mangle)]
extern "C" fn serve(header_length: usize, body_length: usize) {
    let (mut header, mut body) = (vec![0; header_length], vec![0; body_length]);
    // SAFETY: the buffers have the lengths that the worker asked for.
    unsafe { take_request(header.as_mut_ptr(), body.as_mut_ptr()) };
    super::serve(&serde_json::from_slice(&header).unwrap_or_default(), &body);
}

pub fn send(header: &Value, body: &[u8]) {
    let header = header.to_string();
    // SAFETY: the worker only reads these ranges.
    unsafe { send_event(header.as_ptr(), header.len(), body.as_ptr(), body.len()) }
}

/// Gives `None` if Stop came before any input.
pub fn read(buffer: &mut [u8]) -> Option<usize> {
    // SAFETY: the worker writes at most `buffer.len()` bytes.
    unsafe { read_input(buffer.as_mut_ptr(), buffer.len()) }.try_into().ok()
}

pub fn write(descriptor: u8, bytes: &[u8]) {
    // SAFETY: the worker only reads this range.
    unsafe { write_output(descriptor, bytes.as_ptr(), bytes.len()) }
}
