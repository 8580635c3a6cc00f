"""Usage: run_vectors.py <vectors.json>"""

import json
import sys
from pathlib import Path

from device_fingerprint import fingerprint_of
from session_verifier import Rejected, SessionVerifier


def answer(verifier: SessionVerifier, case: dict) -> dict:
    try:
        result = verifier.verify(
            case["session"],
            now=case["now"],
            latest_seen=case["latestSeen"],
            allow_offline=case["allowOffline"],
        )
    except Rejected as rejected:
        return {"reason": rejected.reason}
    except Exception as error:
        return {"crash": repr(error)}
    return {
        "mode": result.mode,
        "licenseId": result.license_id,
        "entitlements": result.entitlements,
        "expiresAt": result.expires_at,
    }


def main(path: str) -> int:
    vectors = json.loads(Path(path).read_text(encoding="utf-8"))
    verifier = SessionVerifier(
        vectors["keys"], vectors["issuer"], vectors["productCode"], vectors["deviceFingerprint"]
    )
    results = [(case["name"], case["expected"], answer(verifier, case)) for case in vectors["cases"]]
    for item in vectors["fingerprints"]:
        machine_id = item["machineId"]
        results.append((f"fingerprint of {machine_id!r}", item["fingerprint"], fingerprint_of(machine_id)))

    failures = [(name, expected, actual) for name, expected, actual in results if expected != actual]
    for name, expected, actual in failures:
        print(f"FAIL {name}: expected {expected}, got {actual}")
    if not vectors["cases"]:
        print("FAIL no case ran")
    print(f"python: {len(results) - len(failures)} passed, {len(failures)} failed")
    return 1 if failures or not vectors["cases"] else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
