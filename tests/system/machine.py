"""A virtual Debian machine with no network, a USB speaker, and the emulated board on a USB cable."""

import base64
import json
import shlex
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, NamedTuple, TypeVar

Result = TypeVar("Result")
# KVM is not used, since inside a virtual machine it can be there and not work. So the guest is some twenty times slower
# than its host, and no wait is a test of speed.
PATIENCE_S = 900


class Failed(Exception):
    pass


class Finished(NamedTuple):
    status: int
    out: str
    err: str


def expect(condition: object, complaint: object) -> None:
    if not condition:
        raise Failed(str(complaint))


def wait_for(what: str, look: Callable[[], Result], interval_s: float = 2) -> Result:
    deadline_s = time.monotonic() + PATIENCE_S
    while not (found := look()):
        expect(time.monotonic() < deadline_s, f"waited in vain for {what}")
        time.sleep(interval_s)
    return found


class Machine:
    """The guest sees `work`/share as /mnt. The board runs `work`/share/tactus.uf2."""

    def __init__(self, work: Path, usb_board: Path):
        self.work = work
        self.usb_board = usb_board
        self.processes: list[subprocess.Popen[str]] = []

    def power_on(self) -> None:
        # The path of a Unix socket has to be short.
        self.sockets = tempfile.TemporaryDirectory()
        shell, usb = Path(self.sockets.name, "shell"), Path(self.sockets.name, "usb")
        self.processes.append(subprocess.Popen(self._qemu_command(shell, usb), stdin=subprocess.DEVNULL, text=True))
        wait_for("QEMU", lambda: usb.exists() or self.processes[0].poll() is not None, 0.2)
        self.processes.append(subprocess.Popen([self.usb_board, self.work / "share/tactus.uf2", usb],
                                               stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True))
        with socket.socket(socket.AF_UNIX) as connection:
            connection.connect(str(shell))
            connection.settimeout(PATIENCE_S)
            self.shell = connection.makefile("rw")
        expect(self.shell.readline() == "ready\n", "the guest did not boot; see console.log")
        self.run("mount -t 9p -o trans=virtio,ro share /mnt; systemctl is-system-running --wait || true")
        self.run("udevadm settle --timeout=600")

    def cut_power(self) -> None:
        """Whatever the guest has not yet sent to its disk is lost."""
        while self.processes:
            process = self.processes.pop()
            process.kill()
            process.wait()

    def attempt(self, script: str) -> Finished:
        """Runs a bash script as root."""
        print(base64.b64encode(script.encode()).decode(), file=self.shell, flush=True)
        reply = self.shell.readline().strip().split(",")
        expect(len(reply) == 3, "the guest has stopped")
        finished = Finished(int(reply[0]), *(base64.b64decode(part).decode(errors="replace") for part in reply[1:]))
        with open(self.work / "commands.log", "a") as log:
            print(f"$ {script}\n{finished.out[:4000]}{finished.err}[{finished.status}]", file=log)
        return finished

    def run(self, script: str) -> str:
        finished = self.attempt(script)
        expect(finished.status == 0, f"`{script}` gave {finished.status}:\n{finished.out[-2000:]}{finished.err}")
        return finished.out.strip()

    def as_maker(self, script: str) -> str:
        """As the ordinary user of docs/guides/pi.md, after logging in."""
        return self.run(f"runuser -l maker -c {shlex.quote(script)}")

    def harness(self, arguments: str) -> Any:
        return json.loads(self.as_maker(f"harness {arguments} --json"))

    def api(self, route: str, body: object = None) -> Any:
        post = "" if body is None else f"--json {shlex.quote(json.dumps(body))}"
        return json.loads(self.run(f"curl -sS --fail-with-body --retry 200 --retry-delay 3 --retry-connrefused {post} "
                                   f"http://127.0.0.1:8420/api/{route}"))

    def board(self, command: str = "status") -> Any:
        """Gives usb_board/main.cpp a command, and returns the board's state."""
        process = self.processes[1]
        assert process.stdin and process.stdout
        expect(process.poll() is None, "the emulator has stopped")
        print(command, file=process.stdin, flush=True)
        return json.loads(process.stdout.readline())

    def _qemu_command(self, shell: Path, usb: Path) -> list[str]:
        def file(name: str) -> str:
            return str(self.work / name).replace(",", ",,")

        return [
            "qemu-system-x86_64", "-nodefaults", "-no-reboot", "-display", "none", "-nic", "none", "-m", "1024",
            "-accel", "tcg", "-cpu", "Nehalem",
            "-kernel", str(self.work / "base/vmlinuz"), "-initrd", str(self.work / "base/initrd.img"),
            "-append", "root=/dev/vda rw console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests "
                       "systemd.default_timeout_start_sec=900 systemd.default_device_timeout_sec=900",
            "-serial", f"file:{self.work / 'console.log'}",
            "-drive", f"file={file('disk.img')},format=raw,if=virtio",
            "-virtfs", f"local,path={file('share')},mount_tag=share,security_model=none,readonly=on",
            "-device", "virtio-serial", "-device", "virtserialport,chardev=shell,name=shell",
            "-chardev", f"socket,id=shell,path={shell},server=on,wait=off",
            "-device", "qemu-xhci", "-device", "usb-audio,audiodev=speaker",
            "-audiodev", f"wav,id=speaker,path={file('speaker.wav')}",
            "-device", "usb-redir,chardev=board", "-chardev", f"socket,id=board,path={usb},server=on,wait=off",
        ]
