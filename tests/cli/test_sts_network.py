"""STS's sockets and TLS. Every peer is one that the test starts on loopback."""
import signal
import socket
import ssl
import subprocess
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from harness import ESOKIT, PATIENCE, Result
from sts_parts import StsPartTest

LOOPBACK = "127.0.0.1"

READ_ALL = """
function read-all socket {
    local all ""
    local piece (socket-tcp-recv $socket)
    loop (&& (== (typeof $piece) 3) $piece) {
        set $all (string $all $piece)
        set $piece (socket-tcp-recv $socket)
    }
    pass $all
}
"""


def receive_exactly(peer: socket.socket, count: int) -> bytes:
    with peer.makefile("rb") as stream:
        return stream.read(count)


def shout(count: int) -> Callable[[socket.socket], None]:
    return lambda peer: peer.sendall(receive_exactly(peer, count).upper())


class NetworkTest(StsPartTest):
    probe = "socket-tcp-recv $nil"

    def bound(self, kind: int = socket.SOCK_STREAM) -> tuple[socket.socket, int]:
        ours = socket.socket(socket.AF_INET, kind)
        self.addCleanup(ours.close)
        ours.settimeout(PATIENCE)
        ours.bind((LOOPBACK, 0))
        return ours, ours.getsockname()[1]

    def free_port(self) -> int:
        ours, port = self.bound()
        ours.close()
        return port

    def silent_server(self) -> int:
        """The system completes connections to it, but nothing is ever read or written."""
        listener, port = self.bound()
        listener.listen()
        return port

    def serve(self, talk: Callable[[socket.socket], object]) -> int:
        """Talks to one client, and gives the port."""
        listener, port = self.bound()
        listener.listen()

        def work() -> None:
            with suppress(OSError), listener.accept()[0] as peer:
                peer.settimeout(PATIENCE)
                talk(peer)

        self.server = threading.Thread(target=work, daemon=True)
        self.server.start()
        return port

    def client(self, port: int, body: str, *flags: str, host: str = LOOPBACK, non_blocking: int = 0,
               env: dict[str, str] | None = None) -> Result:
        return self.sts(f"""{READ_ALL}
            local s (socket-tcp 0 {non_blocking} 0)
            if (socket-tcp-connect $s "{host}" {port}) {{ exit 99 }}
            {body}""", *flags, env=env)

    def start(self, source: str) -> "subprocess.Popen[bytes]":
        """Returns once the script has printed `ready`."""
        child = subprocess.Popen([ESOKIT, self.write("main.sts", source)], stdout=subprocess.PIPE,
                                 stderr=subprocess.PIPE, bufsize=0)
        self.addCleanup(child.kill)
        assert child.stdout is not None
        self.assertEqual(child.stdout.readline(), b"ready\n")
        return child


class TcpTest(NetworkTest):
    def test_client(self) -> None:
        for host in (LOOPBACK, "localhost"):
            body = 'print (socket-tcp-send $s "a\\0b") (read-all $s) (sizeof (socket-tcp-recv $s))'
            self.assert_prints(self.client(self.serve(shout(3)), body, host=host), "3 A\0B 0\n")

    def test_more_than_the_buffers_hold(self) -> None:
        self.write("big", b"x" * 8_000_000)
        body = "print (socket-tcp-send $s (file-read big)) (sizeof (read-all $s))"
        self.assert_prints(self.client(self.serve(shout(8_000_000)), body), "8000000 8000000\n")

    def test_server(self) -> None:
        port = self.free_port()
        child = self.start(f"""
            local listener (socket-tcp {port} 0 1 {LOOPBACK})
            local client $nil
            print ready
            print (socket-tcp-accept $listener $client) (typeof $client)
            socket-tcp-send $client (string "got " (socket-tcp-recv $client))
            set $client $nil
            socket-tcp-accept $listener $client""")
        with socket.create_connection((LOOPBACK, port), PATIENCE) as peer:
            peer.sendall(b"x")
            # The script is still running: the end of the data shows that the last reference closed the socket.
            self.assertEqual(receive_exactly(peer, 100), b"got x")
        socket.create_connection((LOOPBACK, port), PATIENCE).close()
        self.assertEqual(child.communicate(timeout=PATIENCE), (b"0 0\n", b""))

    def test_non_blocking(self) -> None:
        port = self.free_port()
        self.assert_prints(self.sts(f"""
            function await s {{ loop (socket-tcp-would-block $s) {{ sleep 0.001 }} }}
            local listener (socket-tcp {port} 1 1 {LOOPBACK})
            local near (socket-tcp 0 1 0)
            local far $nil
            print (socket-tcp-would-block $listener) (socket-tcp-accept $listener $far) $far
            print (socket-tcp-connect $near {LOOPBACK} {port})
            await $listener
            print (socket-tcp-accept $listener $far) (socket-tcp-recv $far) (socket-tcp-would-block $far)
            socket-tcp-send $near hello
            await $far
            print (socket-tcp-recv $far)"""), "1 1 nil\n0\n0 1 1\nhello\n")

    def test_non_blocking_send_takes_what_fits(self) -> None:
        self.write("big", b"x" * 32_000_000)
        body = "local sent (socket-tcp-send $s (file-read big)); print (> $sent 0) (< $sent 32000000)"
        self.assert_prints(self.client(self.silent_server(), body, non_blocking=1), "1 1\n")

    def test_refused_then_accepted(self) -> None:
        _, not_listening = self.bound()
        self.assert_prints(self.sts(f"""
            local s (socket-tcp 0 0 0)
            print (socket-tcp-connect $s {LOOPBACK} {not_listening}) (socket-tcp-send $s a) (socket-tcp-recv $s)
            print (socket-tcp-connect $s {LOOPBACK} {self.silent_server()}) (socket-tcp-send $s a)"""),
                           "2 -1 -1\n0 1\n")

    def test_port_in_use(self) -> None:
        self.assert_prints(self.sts(f"print (socket-tcp {self.silent_server()} 0 1 {LOOPBACK})"), "nil\n")

    def test_sending_to_a_closed_peer_fails(self) -> None:
        body = "loop (> (socket-tcp-send $s data) 0) { sleep 0.001 }; print failed"
        self.assert_prints(self.client(self.serve(lambda peer: None), body), "failed\n")

    def test_waits_obey_the_timeout(self) -> None:
        for body in ("socket-tcp-recv $s",
                     'local text "x"; loop 1 { set $text (string $text $text); socket-tcp-send $s $text }',
                     f"socket-tcp-accept (socket-tcp 0 0 1 {LOOPBACK}) $s",
                     f"socket-udp-recv (socket-udp 0 0 {LOOPBACK})"):
            with self.subTest(body):
                self.assert_stopped(self.client(self.silent_server(), body, "--timeout", "0.3"), "time limit")

    def test_connect_obeys_the_timeout(self) -> None:
        listener, port = self.bound()
        listener.listen(0)  # Once its queue is full, further attempts get no answer.
        result = self.sts(f"""
            local all (array)
            loop 1 {{
                insert $all 0 (socket-tcp 0 0 0)
                socket-tcp-connect (get $all 0) {LOOPBACK} {port}
            }}""", "--timeout", "0.3")
        self.assert_stopped(result, "time limit")
        self.assertIn("socket-tcp-connect", result.err)

    def test_interrupt(self) -> None:
        child = self.start(f"local s (socket-tcp 0 0 1 {LOOPBACK})\nprint ready\nsocket-tcp-accept $s $s")
        child.send_signal(signal.SIGINT)
        self.assertIn(b"main.sts:3:1: error: interrupted", child.communicate(timeout=PATIENCE)[1])

    def test_commands_do_not_inherit_sockets(self) -> None:
        result = self.client(self.silent_server(), "ls -l /proc/self/fd/ | grep -c socket:")
        self.assertEqual(result.out, "0\n")


class UdpTest(NetworkTest):
    def test_exchange(self) -> None:
        peer, port = self.bound(socket.SOCK_DGRAM)
        child = self.start(f"""
            local s (socket-udp 0 0 {LOOPBACK})
            print ready
            print (socket-udp-send $s localhost {port} ping)
            print (socket-udp-recv $s) (sizeof (socket-udp-recv $s)) (sizeof (socket-udp-recv $s))""")
        data, sender = peer.recvfrom(100)
        self.assertEqual(data, b"ping")
        for reply in (b"pong", b"", b"x" * 60000):
            peer.sendto(reply, sender)
        self.assertEqual(child.communicate(timeout=PATIENCE), (b"4\npong 0 60000\n", b""))

    def test_datagram_too_large(self) -> None:
        _, port = self.bound(socket.SOCK_DGRAM)
        source = f'print (socket-udp-send (socket-udp 0 0 {LOOPBACK}) {LOOPBACK} {port} "{"x" * 70000}")'
        self.assert_prints(self.sts(source), "-1\n")


class TlsTest(NetworkTest):
    probe = "socket-enable-ssl-client $nil"
    TALK = "print (socket-enable-ssl-client $s) (socket-tcp-send $s secret) (read-all $s)"

    def certificate(self, names: str) -> Path:
        path = self.folder / "certificate.pem"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
                        "-days", "1", "-subj", "/CN=esokit test", "-addext", f"subjectAltName={names}",
                        "-keyout", self.folder / "key.pem", "-out", path], check=True, capture_output=True)
        return path

    def serve_tls(self, names: str, talk: Callable[[socket.socket], object]) -> int:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(self.certificate(names), self.folder / "key.pem")
        self.asked_for: list[str | None] = []
        context.sni_callback = lambda _socket, name, _context: self.asked_for.append(name)

        def talk_securely(peer: socket.socket) -> None:
            with context.wrap_socket(peer, server_side=True) as secure:
                talk(secure)

        return self.serve(talk_securely)

    def trusting(self, port: int, body: str, host: str = "localhost", non_blocking: int = 0) -> Result:
        return self.client(port, body, host=host, non_blocking=non_blocking,
                           env={"SSL_CERT_FILE": str(self.folder / "certificate.pem")})

    def assert_refused(self, result: Result, cause: str) -> None:
        self.assert_prints(result, "-1 -1 \n")
        self.assertIn(cause, result.err)

    def test_trusted_name(self) -> None:
        self.assert_prints(self.trusting(self.serve_tls("DNS:localhost", shout(6)), self.TALK), "0 6 SECRET\n")
        self.assertEqual(self.asked_for, ["localhost"])

    def test_trusted_address(self) -> None:
        port = self.serve_tls(f"IP:{LOOPBACK}", shout(6))
        self.assert_prints(self.trusting(port, self.TALK, LOOPBACK), "0 6 SECRET\n")
        self.assertEqual(self.asked_for, [None])

    def test_trust_set_by_the_script(self) -> None:
        port = self.serve_tls("DNS:localhost", shout(6))
        result = self.client(port, "setenv SSL_CERT_FILE certificate.pem\n" + self.TALK, host="localhost")
        self.assert_prints(result, "0 6 SECRET\n")

    def test_untrusted_certificate(self) -> None:
        port = self.serve_tls("DNS:localhost", shout(6))
        self.assert_refused(self.client(port, self.TALK, host="localhost"), "signed certificate")

    def test_certificate_for_another_name(self) -> None:
        self.assert_refused(self.trusting(self.serve_tls("DNS:other.test", shout(6)), self.TALK), "name mismatch")

    def test_certificate_without_the_address(self) -> None:
        port = self.serve_tls("DNS:localhost", shout(6))
        self.assert_refused(self.trusting(port, self.TALK, LOOPBACK), "IP address mismatch")

    def test_nothing_is_sent_in_the_clear_after_a_failure(self) -> None:
        heard = []

        def talk(peer: socket.socket) -> None:
            peer.sendall(b"HTTP/1.0 400 Bad Request\r\n\r\n")
            heard.append(receive_exactly(peer, 100_000))

        self.assert_refused(self.client(self.serve(talk), self.TALK), "cannot start TLS")
        self.server.join()
        self.assertNotIn(b"secret", heard[0])

    def test_peer_closes_during_the_handshake(self) -> None:
        self.assert_refused(self.client(self.serve(lambda peer: peer.recv(100_000)), self.TALK), "closed")

    def test_many_records(self) -> None:
        self.write("big", b"x" * 3_000_000)
        body = "socket-enable-ssl-client $s; print (socket-tcp-send $s (file-read big)) (sizeof (read-all $s))"
        self.assert_prints(self.trusting(self.serve_tls("DNS:localhost", shout(3_000_000)), body), "3000000 3000000\n")

    def test_non_blocking(self) -> None:
        body = """print (socket-enable-ssl-client $s) (socket-tcp-recv $s) (socket-tcp-would-block $s)
                  socket-tcp-send $s a
                  loop (socket-tcp-would-block $s) { sleep 0.001 }
                  print (socket-tcp-recv $s)"""
        self.assert_prints(self.trusting(self.serve_tls("DNS:localhost", shout(1)), body, non_blocking=1), "0 1 1\nA\n")

    def test_handshake_obeys_the_timeout(self) -> None:
        self.assert_stopped(self.client(self.silent_server(), self.TALK, "--timeout", "0.5"), "time limit")
