import socketserver
import threading
from base64 import b64decode
from email import message_from_bytes, policy

import pytest


class Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        server, accepted = self.server, []
        self.say("421 later" if server.is_down else "220 ready")
        for line in self.rfile:
            verb, reply = line[:4].upper().decode(), "250 ok"
            if verb == "EHLO" and server.mechanism:
                reply = f"250-ok\r\n250 AUTH {server.mechanism}"
            elif verb == "AUTH":
                server.credentials = self.ask().split("\0")[1:] if b"PLAIN" in line else [self.ask(), self.ask()]
                reply = "235 welcome"
            elif verb == "RCPT":
                address = line.decode().partition("<")[2].partition(">")[0]
                reply = server.replies.get(address, reply)
                accepted += [address] if reply.startswith("2") else []
            elif verb == "DATA":
                self.say("354 go on")
                data = b"".join(iter(self.rfile.readline, b".\r\n"))
                if (reply := server.replies.get("DATA", reply)).startswith("2"):
                    server.received.append(message_from_bytes(data, policy=policy.default))
                    server.delivered += accepted
            elif verb == "QUIT":
                reply = "221 bye"
            self.say(reply)

    def ask(self):
        self.say("334 ")
        return b64decode(self.rfile.readline()).decode()

    def say(self, reply):
        self.wfile.write(f"{reply}\r\n".encode())


@pytest.fixture
def smtp(settings):
    """A mail server on loopback. It keeps messages in `.received`, and whom they went to in `.delivered`.

    It refuses all while `.is_down`. `.replies` has its answer to an address, or to "DATA", where that is not 250.
    It offers to sign in by `.mechanism`, if that is set, and keeps what it was given in `.credentials`.
    """
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Conversation) as server:
        server.received, server.delivered, server.replies, server.is_down = [], [], {}, False
        server.mechanism = server.credentials = None
        server.daemon_threads, server.block_on_close = True, False
        settings.EMAIL_BACKEND = "labsite.mail_backend.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()
