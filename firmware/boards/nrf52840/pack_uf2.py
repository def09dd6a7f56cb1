"""Packs a raw nRF52840 image as UF2: pack_uf2.py IMAGE.bin IMAGE.uf2"""

import struct
import sys
from pathlib import Path

START_MAGIC = (0x0A324655, 0x9E5D5157)
END_MAGIC = 0x0AB16F30
START_ADDRESS = 0x27000
FAMILY = 0xADA52840
HAS_FAMILY = 0x2000
PAYLOAD_BYTES = 256


def pack(image: bytes) -> bytes:
    offsets = range(0, len(image), PAYLOAD_BYTES)
    blocks = []
    for index, offset in enumerate(offsets):
        payload = image[offset:offset + PAYLOAD_BYTES].ljust(PAYLOAD_BYTES, b"\xff")
        header = (*START_MAGIC, HAS_FAMILY, START_ADDRESS + offset, PAYLOAD_BYTES, index, len(offsets), FAMILY)
        blocks.append(struct.pack("<8I476sI", *header, payload, END_MAGIC))
    return b"".join(blocks)


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(pack(Path(sys.argv[1]).read_bytes()))
