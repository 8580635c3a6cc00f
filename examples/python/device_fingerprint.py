"""The fingerprint that binds a token to this machine. Run the file to print it."""

import hashlib
import re
import subprocess
import sys
from pathlib import Path


def fingerprint_of(machine_id: str) -> str:
    return hashlib.sha256(("bulc-device:" + machine_id.strip().lower()).encode("utf-8")).hexdigest()


def current_fingerprint() -> str:
    """Raises RuntimeError if this machine has no id."""
    if sys.platform not in _SOURCES:
        raise RuntimeError(f"No machine id is defined for the platform {sys.platform}")
    read, source = _SOURCES[sys.platform]
    message = f"This machine has no usable id in {source}"
    try:
        machine_id = read()
    except (OSError, subprocess.SubprocessError) as error:
        raise RuntimeError(message) from error
    if not machine_id.strip():
        raise RuntimeError(message)
    return fingerprint_of(machine_id)


def _linux_id() -> str:
    for path in ("/etc/machine-id", "/var/lib/dbus/machine-id"):
        try:
            value = Path(path).read_text(encoding="latin-1").strip()
        except OSError:
            continue
        if re.fullmatch("[0-9a-fA-F]{32}", value) and value != "0" * 32:
            return value
    return ""


def _macos_id() -> str:
    output = subprocess.check_output(["/usr/sbin/ioreg", "-rd1", "-c", "IOPlatformExpertDevice"])
    match = re.search(r'"IOPlatformUUID"\s*=\s*"([^"]+)"', output.decode("latin-1"))
    return match[1] if match else ""


def _windows_id() -> str:
    import winreg

    access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
    with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"SOFTWARE\Microsoft\Cryptography", 0, access) as key:
        value, kind = winreg.QueryValueEx(key, "MachineGuid")
    return value if kind == winreg.REG_SZ else ""


_SOURCES = {
    "linux": (_linux_id, "/etc/machine-id or /var/lib/dbus/machine-id"),
    "darwin": (_macos_id, "ioreg's IOPlatformUUID"),
    "win32": (_windows_id, "the registry's MachineGuid"),
}

if __name__ == "__main__":
    print(current_fingerprint())
