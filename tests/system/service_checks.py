"""The package, and its service under a real systemd."""

from typing import Any

from board_checks import SERIAL, ask
from machine import Machine, expect, wait_for

DATABASE = "/var/lib/tactus/tactus.db"
SHORT_JOB = {"kind": "evaluate", "ports": ["sim:1"], "patterns": ["full-mix"], "duration": 8}
SHORT_FLAGS = "--ports sim:1 --patterns full-mix --duration 8"


def install(machine: Machine, package: str) -> None:
    machine.run(f"dpkg --install --force-confold /mnt/{package}; usermod -aG tactus,dialout,audio maker")
    machine.api("experiments")


def statuses(machine: Machine) -> dict[int, str]:
    return {experiment["id"]: experiment["status"] for experiment in machine.api("experiments")["experiments"]}


def has_ended(machine: Machine, job: int) -> bool:
    """Asks twice, because a job that is about to be taken up again shows as failed for a moment."""
    return all(statuses(machine)[job] not in ("queued", "running", "interrupted") for _ in range(2))


def await_end(machine: Machine, job: int) -> Any:
    wait_for(f"job {job}", lambda: has_ended(machine, job), 5)
    return machine.api(f"experiments/{job}")


def the_package_installs_and_its_service_starts(machine: Machine) -> None:
    machine.run("useradd --create-home --shell /bin/bash maker")
    install(machine, "tactus.deb")
    expect(machine.run("systemctl is-enabled tactus") == "enabled", "the service is not enabled")
    process = machine.run("cat /proc/$(systemctl show --value -p MainPID tactus)/status")
    for line in ("NoNewPrivs:\t1", "Seccomp:\t2", "CapBnd:\t0000000000000000"):
        expect(line in process, f"the service runs without its sandbox: {process}")


def the_service_may_write_in_an_album_that_was_copied_in(machine: Machine) -> None:
    machine.run("install -d -o maker -g maker -m 755 /tmp/album /tmp/album/disc")
    machine.run("cp -a /tmp/album /var/lib/tactus/music")
    is_writable = "runuser -u tactus -- test -w /var/lib/tactus/music/album/disc && echo yes || echo no"
    wait_for("the album's permissions", lambda: machine.run(is_writable) == "yes", 5)


def the_sandboxed_service_finds_the_board_and_opens_the_speaker(machine: Machine) -> None:
    """The service plays silence until the speaker keeps steady time, which it need not do here. So the job is cancelled
    once samples flow."""
    machine.run("sed s/Device/Audio/ /usr/share/doc/tactus/examples/asound.conf.example >/etc/asound.conf")
    speaker = machine.work / "speaker.wav"
    start = speaker.stat().st_size
    job = machine.api("experiments", {"kind": "evaluate", "patterns": ["full-mix"], "duration": 8})["id"]

    def has_played() -> bool:
        return speaker.stat().st_size > start + 10_000

    wait_for("the job", lambda: has_played() or has_ended(machine, job), 5)
    result = machine.api(f"experiments/{job}")
    expect(has_played(), f"no samples reached the USB speaker: {result['error']}")
    expect([device["id"] for device in result["rig"]] == [SERIAL], result["rig"])
    machine.attempt(f"curl -sS --json '{{}}' http://127.0.0.1:8420/api/experiments/{job}/cancel")
    await_end(machine, job)


def fleet_apply_and_rollback_work(machine: Machine) -> None:
    def saved() -> str:
        return ask(machine, "json saved")

    before = saved()
    comparison = machine.harness(f"compare --a bayesacf=0.3 --b bayesacf=0.77 {SHORT_FLAGS}")["id"]
    machine.as_maker(f"cp -r /mnt/firmware . && harness promote {comparison} --force --firmware firmware")
    expect(machine.harness("fleet apply")["ok"] and '"bayesacf":0.77' in saved(), "the set was not saved")
    expect(machine.harness("fleet rollback")["ok"] and '"bayesacf":0.77' not in saved(), "the set was not taken back")
    expect(saved().partition(",")[2] == before.partition(",")[2], "other settings have changed")


def queued_jobs_outlast_a_power_cut(machine: Machine) -> None:
    repeats = 150  # far longer than the requests below take
    running = machine.api("experiments", SHORT_JOB | {"repeats": repeats})["id"]
    waiting = machine.api("experiments", SHORT_JOB)["id"]
    wait_for("a stored play", lambda: machine.api(f"experiments/{running}/progress")["plays_done"] > 0)
    before = statuses(machine)
    machine.cut_power()
    expect((before[running], before[waiting]) == ("running", "queued"), f"the cut came too late: {before}")
    machine.power_on()
    expect("recovery complete" in machine.run("dmesg"), "the file system did not notice a power cut")
    for job, plays in ((running, repeats), (waiting, 1)):
        result = await_end(machine, job)
        expect((result["status"], result["plays"]) == ("finished", plays), result)
    expect(machine.as_maker(f"sqlite3 {DATABASE} 'PRAGMA integrity_check'") == "ok", "the database is damaged")


def backup_and_restore_work(machine: Machine) -> None:
    before = statuses(machine)
    machine.as_maker("harness backup copy.db")
    machine.harness(f"evaluate {SHORT_FLAGS}")
    expect(statuses(machine) != before, "the command line did not use the service's database")
    machine.run(f"systemctl stop tactus; harness restore ~maker/copy.db --db {DATABASE}; systemctl start tactus")
    expect(statuses(machine) == before, "the restored history differs")
    expect(await_end(machine, machine.api("experiments", SHORT_JOB)["id"])["status"] == "finished", "it cannot write")


def the_release_upgrades_with_its_results(machine: Machine) -> None:
    machine.run("dpkg --purge tactus; rm -r /var/lib/tactus")
    install(machine, "released.deb")
    machine.run("echo 'volume = 0.5' >>/etc/tactus/tactus.conf")
    old = await_end(machine, machine.api("experiments", SHORT_JOB)["id"])
    token = machine.run("cat /etc/tactus/token")
    install(machine, "tactus.deb")
    machine.run("cmp /proc/$(systemctl show --value -p MainPID tactus)/exe /usr/bin/harness")
    new = machine.api(f"experiments/{old['id']}")
    expect((new["status"], new["f1"]) == ("finished", old["f1"]), (old, new))
    expect(machine.run("cat /etc/tactus/token") == token, "the token has changed")
    machine.run("grep -qx 'volume = 0.5' /etc/tactus/tactus.conf")
    expect(await_end(machine, machine.api("experiments", SHORT_JOB)["id"])["status"] == "finished", "it cannot write")
