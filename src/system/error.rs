//! Why a call of the system failed: POSIX's reasons, in the C library's words on every system.

use std::{fmt, io};

pub type Result<T> = std::result::Result<T, Error>;

macro_rules! errors {
    ($($case:ident = $code:ident, $words:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Error {
            $(#[doc = concat!("`", stringify!($code), "`")] $case,)*
            /// Any other reason, by the system's own number.
            Other(i32),
        }

        impl Error {
            /// In the order of `Unix.error`.
            pub const ALL: &[Error] = &[$(Error::$case),*];

            /// Such as `ENOENT`.
            pub fn code(self) -> String {
                match self {
                    $(Error::$case => stringify!($code).to_owned(),)*
                    Error::Other(number) => format!("EUNKNOWNERR {number}"),
                }
            }
        }

        impl fmt::Display for Error {
            fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                match self {
                    $(Error::$case => formatter.write_str($words),)*
                    Error::Other(number) => {
                        let text = io::Error::from_raw_os_error(*number).to_string();
                        formatter.write_str(text.split(" (os error").next().unwrap_or(&text))
                    }
                }
            }
        }

        #[cfg(unix)]
        impl From<io::Error> for Error {
            fn from(error: io::Error) -> Error {
                match (error.raw_os_error(), error.kind()) {
                    // Two codes can be one number.
                    $((Some(number), _) if number == libc::$code => Error::$case,)*
                    (Some(number), _) => Error::Other(number),
                    (None, io::ErrorKind::Interrupted) => Error::Interrupted,
                    // Rust itself refuses a name that holds a zero byte. No file has such a name.
                    (None, io::ErrorKind::InvalidInput) => Error::NotFound,
                    (None, _) => Error::InputOutput,
                }
            }
        }

        #[cfg(not(unix))]
        impl From<io::Error> for Error {
            fn from(error: io::Error) -> Error {
                match error.kind() {
                    io::ErrorKind::Interrupted => Error::Interrupted,
                    _ => Error::InputOutput,
                }
            }
        }
    };
}

errors! {
    ArgumentsTooLong = E2BIG, "Argument list too long";
    PermissionDenied = EACCES, "Permission denied";
    TryAgain = EAGAIN, "Resource temporarily unavailable";
    BadDescriptor = EBADF, "Bad file descriptor";
    Busy = EBUSY, "Device or resource busy";
    NoChild = ECHILD, "No child processes";
    Deadlock = EDEADLK, "Resource deadlock avoided";
    OutOfDomain = EDOM, "Numerical argument out of domain";
    Exists = EEXIST, "File exists";
    BadAddress = EFAULT, "Bad address";
    FileTooLarge = EFBIG, "File too large";
    Interrupted = EINTR, "Interrupted system call";
    InvalidArgument = EINVAL, "Invalid argument";
    InputOutput = EIO, "Input/output error";
    IsFolder = EISDIR, "Is a directory";
    TooManyOpenFiles = EMFILE, "Too many open files";
    TooManyLinks = EMLINK, "Too many links";
    NameTooLong = ENAMETOOLONG, "File name too long";
    TooManyFilesInSystem = ENFILE, "Too many open files in system";
    NoDevice = ENODEV, "No such device";
    NotFound = ENOENT, "No such file or directory";
    NotExecutable = ENOEXEC, "Exec format error";
    NoLocks = ENOLCK, "No locks available";
    OutOfMemory = ENOMEM, "Cannot allocate memory";
    DiskFull = ENOSPC, "No space left on device";
    NotImplemented = ENOSYS, "Function not implemented";
    NotFolder = ENOTDIR, "Not a directory";
    NotEmpty = ENOTEMPTY, "Directory not empty";
    NotTerminal = ENOTTY, "Inappropriate ioctl for device";
    NoDeviceOrAddress = ENXIO, "No such device or address";
    NotPermitted = EPERM, "Operation not permitted";
    BrokenPipe = EPIPE, "Broken pipe";
    OutOfRange = ERANGE, "Numerical result out of range";
    ReadOnly = EROFS, "Read-only file system";
    IllegalSeek = ESPIPE, "Illegal seek";
    NoProcess = ESRCH, "No such process";
    CrossDevice = EXDEV, "Invalid cross-device link";
    WouldBlock = EWOULDBLOCK, "Resource temporarily unavailable";
    InProgress = EINPROGRESS, "Operation now in progress";
    AlreadyInProgress = EALREADY, "Operation already in progress";
    NotSocket = ENOTSOCK, "Socket operation on non-socket";
    NoDestination = EDESTADDRREQ, "Destination address required";
    MessageTooLong = EMSGSIZE, "Message too long";
    WrongProtocolType = EPROTOTYPE, "Protocol wrong type for socket";
    NoProtocolOption = ENOPROTOOPT, "Protocol not available";
    NoProtocol = EPROTONOSUPPORT, "Protocol not supported";
    NoSocketType = ESOCKTNOSUPPORT, "Socket type not supported";
    NotSupported = EOPNOTSUPP, "Operation not supported";
    NoProtocolFamily = EPFNOSUPPORT, "Protocol family not supported";
    NoAddressFamily = EAFNOSUPPORT, "Address family not supported by protocol";
    AddressInUse = EADDRINUSE, "Address already in use";
    AddressUnavailable = EADDRNOTAVAIL, "Cannot assign requested address";
    NetworkDown = ENETDOWN, "Network is down";
    NetworkUnreachable = ENETUNREACH, "Network is unreachable";
    NetworkReset = ENETRESET, "Network dropped connection on reset";
    ConnectionAborted = ECONNABORTED, "Software caused connection abort";
    ConnectionReset = ECONNRESET, "Connection reset by peer";
    NoBuffers = ENOBUFS, "No buffer space available";
    AlreadyConnected = EISCONN, "Transport endpoint is already connected";
    NotConnected = ENOTCONN, "Transport endpoint is not connected";
    ShutDown = ESHUTDOWN, "Cannot send after transport endpoint shutdown";
    TooManyReferences = ETOOMANYREFS, "Too many references: cannot splice";
    TimedOut = ETIMEDOUT, "Connection timed out";
    ConnectionRefused = ECONNREFUSED, "Connection refused";
    HostDown = EHOSTDOWN, "Host is down";
    HostUnreachable = EHOSTUNREACH, "No route to host";
    LinkLoop = ELOOP, "Too many levels of symbolic links";
    Overflow = EOVERFLOW, "Value too large for defined data type";
}

impl Error {
    /// The reason as the end of a sentence of mutop's own, such as `it is a folder`.
    pub fn in_plain_words(self) -> String {
        let words = match self {
            Error::NotFound => "there is no such file or folder",
            Error::IsFolder => "it is a folder",
            Error::NotFolder => "a part of its path is not a folder",
            Error::PermissionDenied | Error::NotPermitted => "permission is denied",
            Error::ReadOnly => "the disk is read-only",
            Error::DiskFull => "the disk is full",
            Error::FileTooLarge => "it would be too large",
            other => return other.to_string().to_lowercase(),
        };
        words.to_owned()
    }
}
