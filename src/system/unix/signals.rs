//! Signals.

use std::mem;
use std::ptr::{null, null_mut};
use std::sync::Once;

use crate::control::StopRequest;

/// A process has one Ctrl-C, which goes to the first request that is given.
pub fn catch_interrupts(stop: &StopRequest) {
    static CAUGHT: Once = Once::new();
    CAUGHT.call_once(|| {
        // Through the crate that the line editor uses, so that both are told of the signal. It
        // fails only for signals that can't be caught.
        let stop = stop.clone();
        // SAFETY: the handler only sets two flags.
        let _ = unsafe { signal_hook::low_level::register(libc::SIGINT, move || stop.interrupt()) };
        // The crate has calls start again after the signal, which would leave one waiting for ever.
        // SAFETY: the action is the one in place, with one flag less.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            libc::sigaction(libc::SIGINT, null(), &mut action);
            action.sa_flags &= !libc::SA_RESTART;
            libc::sigaction(libc::SIGINT, &action, null_mut());
        }
    });
}
