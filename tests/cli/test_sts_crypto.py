"""STS's crypto actions, against Python's BLAKE2b and a plain implementation of RFC 8032."""
import base64
import hashlib
import random

from sts_parts import StsPartTest

PRIME = 2**255 - 19
ORDER = 2**252 + 27742317777372353535851937790883648493
CURVE_D = -121665 * pow(121666, -1, PRIME) % PRIME
BASE = (15112221349535400772501151409588531511454012693041857206046113283949847762202, 4 * pow(5, -1, PRIME) % PRIME)

Point = tuple[int, int]


def add(a: Point, b: Point) -> Point:
    twist = CURVE_D * a[0] * b[0] * a[1] * b[1]
    return ((a[0] * b[1] + b[0] * a[1]) * pow(1 + twist, -1, PRIME) % PRIME,
            (a[1] * b[1] + a[0] * b[0]) * pow(1 - twist, -1, PRIME) % PRIME)


def times_base(scalar: int) -> bytes:
    point = (0, 1)
    for bit in bin(scalar)[2:]:
        point = add(point, point)
        if bit == "1":
            point = add(point, BASE)
    return (point[1] | (point[0] & 1) << 255).to_bytes(32, "little")


def hash_to_scalar(data: bytes) -> int:
    return int.from_bytes(hashlib.blake2b(data).digest(), "little") % ORDER


def sign(message: bytes, key: bytes) -> tuple[bytes, bytes]:
    """Gives the public key and the signature."""
    digest = hashlib.blake2b(key).digest()
    secret = int.from_bytes(digest[:32], "little") & (2**254 - 8) | 2**254
    public = times_base(secret)
    nonce = hash_to_scalar(digest[32:] + message)
    commitment = times_base(nonce)
    response = (nonce + hash_to_scalar(commitment + public + message) * secret) % ORDER
    return public, commitment + response.to_bytes(32, "little")


def literal(data: bytes) -> str:
    return f'(base64-decode "{base64.b64encode(data).decode()}")'


class CryptoTest(StsPartTest):
    probe = "crypto-hash a"

    def value(self, expression: str) -> bytes:
        result = self.sts(f"stdout-write ({expression})", "--sandbox")
        self.assertEqual(result.status, 0, result.err)
        return result.stdout

    def check(self, message: bytes, signature: bytes, public: bytes) -> bytes:
        return self.value(f"crypto-check {literal(message)} {literal(signature)} {literal(public)}")

    def test_hash(self) -> None:
        for size in (0, 1, 128, 129, 3 << 20):
            data = random.Random(size).randbytes(size)
            self.assertEqual(self.value(f"crypto-hash {literal(data)}"), hashlib.blake2b(data, digest_size=32).digest())

    def test_signatures(self) -> None:
        for seed in range(8):
            generator = random.Random(seed)
            key, message = generator.randbytes(32), generator.randbytes(seed * 37)
            public, signature = sign(message, key)
            self.assertEqual(self.value(f"crypto-sign-public {literal(key)}"), public)
            self.assertEqual(self.value(f"crypto-sign {literal(message)} {literal(key)}"), signature)
            self.assertEqual(self.check(message, signature, public), b"1")

    def test_altered_signatures_fail(self) -> None:
        public, signature = sign(b"message", bytes(32))
        self.assertEqual(self.check(b"massage", signature, public), b"0")
        self.assertEqual(self.check(b"message", signature, sign(b"", b"k" * 32)[0]), b"0")
        for index in (0, 31, 32, 63):
            altered = bytearray(signature)
            altered[index] ^= 1
            self.assertEqual(self.check(b"message", bytes(altered), public), b"0")

    def test_unreduced_signature_fails(self) -> None:
        public, signature = sign(b"message", bytes(32))
        response = int.from_bytes(signature[32:], "little") + ORDER
        self.assertEqual(self.check(b"message", signature[:32] + response.to_bytes(32, "little"), public), b"0")

    def test_neutral_key_fails(self) -> None:
        neutral = times_base(0)
        self.assertEqual(self.check(b"anything", neutral + bytes(32), neutral), b"0")

    def test_argon2_obeys_the_limits(self) -> None:
        self.assert_stopped(self.sts("crypto-argon2i a saltsalt 64 4000000000", "--timeout", "0.2"), "time limit")
        self.assert_stopped(self.sts("crypto-argon2i a saltsalt 100000 1", "--max-memory", "32M"), "memory limit")
