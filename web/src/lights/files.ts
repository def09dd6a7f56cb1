import { fill, h } from "../core/dom";
import { errorNotice } from "../widgets/parts";

// The daemon takes 64 kB in a request, in which quotes and line ends count twice.
const LARGEST_FILE_BYTES = 56_000;

async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

/** A button that opens a text file of the visitor's, and shows in `errors` why it would not do. */
export function fileButton(
  text: string,
  errors: Element,
  use: (file: { name: string; text: string }) => Promise<void>,
) {
  const input = h("input", { type: "file", hidden: true, "aria-label": text });
  const open = async (file: File) => {
    if (file.size > LARGEST_FILE_BYTES) {
      throw new Error(
        `${file.name} is over 56 kB. Give it to a device with \`harness configure\`, and choose that device here.`,
      );
    }
    await use({ name: file.name, text: await textOf(file) });
  };
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    fill(errors);
    if (file)
      open(file)
        .catch((error) => fill(errors, errorNotice(error)))
        .finally(() => (input.value = ""));
  });
  return h("span", {}, h("button", { type: "button", click: () => input.click() }, text), input);
}
