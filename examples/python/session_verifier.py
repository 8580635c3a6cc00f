"""Verifies a desktop licence's session.json. Reads no file, clock or network."""

from __future__ import annotations

import base64
import json
import re
from dataclasses import dataclass

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import padding, rsa

CLOCK_SKEW_SECONDS = 120


@dataclass(frozen=True)
class License:
    mode: str  # "online" or "offline"
    license_id: str
    entitlements: list[str]
    expires_at: float  # epoch seconds


class Rejected(Exception):
    """The session unlocks nothing; `reason` says why."""

    def __init__(self, reason: str):
        super().__init__(reason)
        self.reason = reason


class SessionVerifier:
    def __init__(self, keys: dict, issuer: str, product_code: str, device_fingerprint: str):
        """`keys` is the parsed JWK set that is embedded in the application."""
        self._keys = {jwk["kid"]: _public_key(jwk) for jwk in keys["keys"]}
        self._issuer = issuer
        self._product_code = product_code
        self._device_fingerprint = device_fingerprint

    def verify(self, session: str, *, now: float, latest_seen: float | None, allow_offline: bool) -> License:
        """Returns the licence or raises Rejected. Times are epoch seconds."""
        file = _json_object(session, "MALFORMED_SESSION")
        _require(file.get("schemaVersion") == "2", "UNSUPPORTED_SCHEMA")
        latest = now if latest_seen is None else max(now, latest_seen)

        # Only the tokens are signed, so no other field of the file is read.
        try:
            return self._check(file.get("sessionToken"), "online", now, latest)
        except Rejected as online:
            if online.reason == "CLOCK_SET_BACK" or not allow_offline:
                raise
            try:
                return self._check(file.get("offlineToken"), "offline", now, latest)
            except Rejected as offline:
                if online.reason in ("EXPIRED", "TOKEN_MISSING") and offline.reason != "TOKEN_MISSING":
                    raise
                raise online from None

    def _check(self, token: object, mode: str, now: float, latest: float) -> License:
        claims = self._signed_claims(token)
        sub, dfp, ent, iat, exp, aud = map(claims.get, ("sub", "dfp", "ent", "iat", "exp", "aud"))
        _require(
            isinstance(ent, list)
            and all(isinstance(value, str) for value in (sub, dfp, aud, *ent))
            and all(type(value) in (int, float) for value in (iat, exp)),  # isinstance would admit True
            "MALFORMED_TOKEN",
        )
        offline = mode == "offline"
        audience = self._product_code + (":offline" if offline else "")
        _require(claims.get("iss") == self._issuer, "WRONG_ISSUER")
        _require(claims.get("typ") == "offline" if offline else "typ" not in claims, "WRONG_TOKEN_TYPE")
        _require(_ascii_lower(aud) == _ascii_lower(audience), "WRONG_PRODUCT")
        _require(dfp == self._device_fingerprint, "WRONG_DEVICE")
        _require(now + CLOCK_SKEW_SECONDS >= max(iat, latest), "CLOCK_SET_BACK")
        _require(latest < exp, "EXPIRED")
        return License(mode, sub, ent, exp)

    def _signed_claims(self, token: object) -> dict:
        _require(token not in (None, ""), "TOKEN_MISSING")
        _require(isinstance(token, str) and token.count(".") == 2, "MALFORMED_TOKEN")
        header, claims, signature = map(_base64url, token.split("."))
        header = _json_object(header, "MALFORMED_TOKEN")
        claims = _json_object(claims, "MALFORMED_TOKEN")

        _require(header.get("alg") == "RS256", "WRONG_ALGORITHM")
        kid = header.get("kid")
        _require(isinstance(kid, str) and kid in self._keys, "UNKNOWN_KEY")
        signed = token.rpartition(".")[0].encode("ascii")
        try:
            self._keys[kid].verify(signature, signed, padding.PKCS1v15(), hashes.SHA256())
        except InvalidSignature:
            raise Rejected("BAD_SIGNATURE") from None
        return claims


def _require(condition: bool, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def _public_key(jwk: dict) -> rsa.RSAPublicKey:
    e, n = (int.from_bytes(base64.urlsafe_b64decode(jwk[name] + "=="), "big") for name in ("e", "n"))
    return rsa.RSAPublicNumbers(e, n).public_key()


def _base64url(part: str) -> bytes:
    # The decoder alone would skip characters outside the alphabet.
    _require(bool(re.fullmatch(r"[A-Za-z0-9_-]*", part)) and len(part) % 4 != 1, "MALFORMED_TOKEN")
    return base64.urlsafe_b64decode(part + "==")


def _json_object(source: str | bytes, reason: str) -> dict:
    try:
        text = source.decode("utf-8") if isinstance(source, bytes) else source
        # NaN and Infinity are not JSON, though the json module accepts them.
        value = json.loads(text, parse_constant=lambda _: _require(False, reason))
    except (ValueError, RecursionError):
        raise Rejected(reason) from None
    _require(isinstance(value, dict), reason)
    return value


def _ascii_lower(text: str) -> str:
    # str.lower would also turn the Kelvin sign into "k".
    return re.sub("[A-Z]", lambda letter: letter[0].lower(), text)
