"""All that an STS script sent arrives, however its socket closes. Every peer is one that the test starts on loopback."""
import socket
import ssl
import threading
import time

import test_sts_network as network
from harness import PATIENCE

SIZE = 1 << 20
SEND = 'local data x\nloop (< (sizeof $data) %d) {set $data (string $data $data)}\nprint (socket-tcp-send $s $data)\n' % SIZE
ENDINGS = {"dropped": "set $s $nil", "at the end": "", "exit": "exit 0", "error": "+ 1 a"}


class ClosingTest(network.NetworkTest):
    probe = "socket-enable-ssl-client $nil"
    certificate = network.TlsTest.certificate

    def read_slowly(self, peer: socket.socket) -> None:
        """Records the size only if the end is clean."""
        size = 0
        time.sleep(0.05)
        while piece := peer.recv(65536):
            size += len(piece)
        self.received = size

    def assert_all_arrives(self, talk, start: str = "") -> None:
        for name, ending in ENDINGS.items():
            with self.subTest(name):
                self.received = None
                result = self.client(self.serve(talk), start + SEND + ending, env=self.trust())
                self.server.join(PATIENCE)
                self.assertEqual((result.out, self.received), (f"{SIZE}\n", SIZE), result.err)

    def trust(self) -> dict[str, str]:
        return {"SSL_CERT_FILE": str(self.folder / "certificate.pem")}

    def tls_context(self) -> ssl.SSLContext:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(self.certificate(f"IP:{network.LOOPBACK}"), self.folder / "key.pem")
        context.options &= ~getattr(ssl, "OP_IGNORE_UNEXPECTED_EOF", 0)
        return context

    def test_plain_with_an_unread_greeting(self):
        def talk(peer):
            peer.sendall(b"hello\n")
            self.read_slowly(peer)

        self.assert_all_arrives(talk)

    def test_tls_with_unread_session_tickets(self):
        context = self.tls_context()

        def talk(peer):
            with context.wrap_socket(peer, server_side=True, suppress_ragged_eofs=False) as secure:
                self.read_slowly(secure)

        self.assert_all_arrives(talk, "socket-enable-ssl-client $s\n")

    def test_peer_that_never_closes(self):
        done = threading.Event()
        self.addCleanup(done.set)
        self.assert_prints(self.client(self.serve(lambda _: done.wait()), "print (socket-tcp-send $s hi)"), "2\n")

    def test_minimum_version_of_the_system_is_kept(self):
        context = self.tls_context()
        context.maximum_version = ssl.TLSVersion.TLSv1_2
        for minimum, expected in [("TLSv1.2", "0\n"), ("TLSv1.3", "-1\n")]:
            configuration = self.write("openssl.cnf", "openssl_conf = a\n[a]\nssl_conf = b\n[b]\nsystem_default = c\n"
                                                      f"[c]\nMinProtocol = {minimum}\n")
            port = self.serve(lambda peer: context.wrap_socket(peer, server_side=True).close())
            self.assert_prints(self.client(port, "print (socket-enable-ssl-client $s)",
                                           env={**self.trust(), "OPENSSL_CONF": str(configuration)}), expected)

    def test_tls_server_that_speaks_late(self):
        context = self.tls_context()

        def talk(peer):
            with context.wrap_socket(peer, server_side=True, suppress_ragged_eofs=False) as secure:
                time.sleep(0.3)
                secure.sendall(b"a late greeting")
                secure.sendall(b"and more")
                self.read_slowly(secure)

        self.received = None
        self.client(self.serve(talk), "socket-enable-ssl-client $s\nsocket-tcp-send $s hello", env=self.trust())
        self.server.join(PATIENCE)
        self.assertEqual(self.received, 5)
