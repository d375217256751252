//! What OCaml's library has and this one lacks, so that naming it isn't taken for a slip.

/// The modules of OCaml's `Stdlib` that programs can't use here.
pub const IN_STDLIB: &[&str] =
    &["Bigarray", "Callback", "Condition", "Domain", "Mutex", "Semaphore"];

/// The modules that OCaml installs beside `Stdlib`, which programs can't use either.
const BESIDE: &[&str] = &[
    "CamlinternalEphemeron",
    "CamlinternalFormat",
    "CamlinternalMod",
    "CamlinternalOO",
    "Dynlink",
    "Thread",
    "Topdirs",
    "Toploop",
];

/// The items that a module lacks, with blanks between them.
const ITEMS: [(&str, &str); 6] = [
    ("Format", "make_synchronized_formatter synchronized_formatter_of_out_channel"),
    ("Gc", "Memprof"),
    ("In_channel", "input_bigarray really_input_bigarray"),
    ("Obj", "add_offset set_raw_field"),
    ("Out_channel", "output_bigarray"),
    (
        "Unix",
        "read_bigarray write_bigarray single_write_bigarray map_file nice chown fchown chroot \
         lock_command lockf setuid setgid setsid getgroups setgroups initgroups group_entry \
         getgrnam getgrgid inet_addr inet_addr_of_string string_of_inet_addr inet_addr_any \
         inet_addr_loopback inet6_addr_any inet6_addr_loopback is_inet6_addr socket_domain \
         PF_UNIX PF_INET PF_INET6 socket_type SOCK_STREAM SOCK_DGRAM sockaddr ADDR_UNIX ADDR_INET \
         socket domain_of_sockaddr socketpair accept bind connect listen shutdown getsockname \
         getpeername recv recvfrom send send_substring sendto sendto_substring getsockopt \
         setsockopt getsockopt_int setsockopt_int getsockopt_optint setsockopt_optint \
         getsockopt_float setsockopt_float getsockopt_error open_connection shutdown_connection \
         establish_server host_entry gethostbyname gethostbyaddr getprotobyname getprotobynumber \
         getservbyname getservbyport addr_info getaddrinfo getnameinfo terminal_io tcgetattr \
         tcsetattr tcsendbreak tcdrain tcflush tcflow",
    ),
];

/// `name` is a module, such as `Domain`, or an item of one, such as `Unix.socket`.
pub fn is_left_out(name: &str) -> bool {
    let Some((module, item)) = name.split_once('.') else {
        return IN_STDLIB.contains(&name) || BESIDE.contains(&name);
    };
    let lacking = ITEMS.iter().filter(|(it, _)| *it == module.trim_end_matches("Labels"));
    lacking.flat_map(|(_, items)| items.split(' ')).any(|it| it == item)
}
