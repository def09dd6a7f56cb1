import type { Stretch } from "../charts/timeline";
import { post } from "../core/api";
import type { MusicEdit, MusicTrack } from "../core/types";
import { forgetTurn, noteTurn, openTrack, type Turn, turnLatest } from "./history";

export type Edit = Omit<MusicEdit, "id" | "revision" | "step">;

/** One track's labels while a person works on them. Each edit is saved at once, in the order in which it was made. */
export class Editor {
  /** Where an edit applies; without one, to the whole track. */
  stretch: Stretch | null = null;
  tapsS: number[] = [];
  onChange: (labelsChanged: boolean) => void = () => undefined;
  onError: (error: unknown) => void = () => undefined;
  private saved: Promise<unknown> = Promise.resolve();

  constructor(public track: MusicTrack) {}

  /** Resolves to whether it was saved. */
  edit(edit: Edit): Promise<boolean> {
    return this.inTurn(async () => {
      const { id, revision } = this.track;
      const track = await post<MusicTrack>("music/edit", { ...edit, id, revision });
      if (edit.action === "undo" || edit.action === "redo") noteTurn(edit.action, track);
      else forgetTurn();
      this.take(track);
    });
  }

  /** Of the last thing that was done, which may be in another track. Then that one is opened. */
  turn(action: Turn): Promise<boolean> {
    return this.inTurn(async () => {
      const track = await turnLatest(action, this.track);
      if (track.id === this.track.id) this.take(track);
      else openTrack(track);
    });
  }

  private take(track: MusicTrack): void {
    this.track = track;
    this.onChange(true);
  }

  private inTurn(save: () => Promise<void>): Promise<boolean> {
    const saving = this.saved.then(save).then(
      () => true,
      (error) => {
        this.onError(error);
        return false;
      },
    );
    this.saved = saving;
    return saving;
  }

  editStretch(edit: Edit): Promise<boolean> {
    return this.edit({ ...edit, ...this.stretch });
  }

  choose(stretch: Stretch | null): void {
    this.stretch = stretch;
    this.onChange(false);
  }

  chooseFrom(timeS: number): void {
    const end = this.stretch && this.stretch.end_s > timeS ? this.stretch.end_s : (this.track.duration_s ?? timeS);
    this.choose({ start_s: timeS, end_s: end });
  }

  chooseTo(timeS: number): void {
    this.choose({ start_s: this.stretch && this.stretch.start_s < timeS ? this.stretch.start_s : 0, end_s: timeS });
  }

  tap(timeS: number): void {
    this.tapsS.push(timeS);
    this.onChange(false);
  }

  async useTaps(): Promise<void> {
    if (await this.edit({ action: "tap", taps_s: this.tapsS })) this.clear();
  }

  clear(): void {
    this.tapsS = [];
    this.choose(null);
  }
}
