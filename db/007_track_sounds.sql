-- A hash of the audio alone, by which a track is found after it has been moved or tagged. Empty for older rows, which are
-- found by audio_hash.
ALTER TABLE experiment_tracks ADD COLUMN sound TEXT NOT NULL DEFAULT '';
ALTER TABLE experiment_tracks ADD COLUMN artist TEXT NOT NULL DEFAULT '';
ALTER TABLE experiment_tracks ADD COLUMN album TEXT NOT NULL DEFAULT '';
-- For a part of a long recording, the id of the whole.
ALTER TABLE experiment_tracks ADD COLUMN recording TEXT NOT NULL DEFAULT '';
