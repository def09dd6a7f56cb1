"""run_checks.py WORK USB_BOARD PACKAGE [RELEASED_PACKAGE]: the checks of ./run system-test, on WORK/disk.img."""

import shutil
import subprocess
import sys
import time
from pathlib import Path

import board_checks
import service_checks
from machine import Failed, Machine

# In order: each leaves the machine as the next one needs it.
CHECKS = [
    service_checks.the_package_installs_and_its_service_starts,
    board_checks.cdc_acm_binds_without_complaint,
    board_checks.udev_names_the_port_and_gives_it_to_dialout,
    board_checks.modem_manager_keeps_off,
    board_checks.devices_and_send_work,
    board_checks.output_follows_dtr,
    board_checks.captured_audio_arrives_whole,
    board_checks.unplugging_and_replugging_keep_the_board_running,
    board_checks.the_1200_baud_touch_brings_up_the_drive,
    board_checks.flash_outlasts_a_stalled_write,
    board_checks.doctor_examines_the_board,
    service_checks.the_service_may_write_in_an_album_that_was_copied_in,
    service_checks.the_sandboxed_service_finds_the_board_and_opens_the_speaker,
    service_checks.fleet_apply_and_rollback_work,
    board_checks.neither_the_kernel_nor_the_emulator_has_complained,
    service_checks.queued_jobs_outlast_a_power_cut,
    service_checks.backup_and_restore_work,
    service_checks.the_release_upgrades_with_its_results,
]


def fill_share(share: Path, packages: list[str]) -> None:
    shutil.rmtree(share, ignore_errors=True)
    shutil.copytree(Path(__file__).parents[2] / "firmware/settings", share / "firmware/settings")
    for package, name in zip(packages, ["tactus.deb", "released.deb"]):
        shutil.copy(package, share / name)
    files = subprocess.check_output(["dpkg-deb", "--fsys-tarfile", packages[0]])
    image = subprocess.check_output(["tar", "-xO", "./usr/share/tactus/firmware/tactus.uf2"], input=files)
    (share / "tactus.uf2").write_bytes(image)


def main(work: Path, usb_board: Path, packages: list[str]) -> int:
    fill_share(work / "share", packages)
    (work / "commands.log").unlink(missing_ok=True)
    machine = Machine(work, usb_board)
    try:
        machine.power_on()
        print(machine.run("echo Linux $(uname -r), $(systemctl --version | sed -n 1p)"), flush=True)
        for check in CHECKS:
            name, start_s = check.__name__.replace("_", " "), time.monotonic()
            if check is service_checks.the_release_upgrades_with_its_results and len(packages) == 1:
                print(f"skipped {name}: no released package was named")
                continue
            try:
                check(machine)
            except Failed as failure:
                print(f"FAILED  {name}: {failure}\nThe logs are in {work}.")
                return 1
            print(f"ok      {name} ({time.monotonic() - start_s:.0f} s)", flush=True)
        return 0
    finally:
        machine.cut_power()


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), sys.argv[3:]))
