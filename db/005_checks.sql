-- Null for takes that were scored before this; `harness rescore` fills it in.
ALTER TABLE takes ADD COLUMN octave_f1 REAL;

-- The commit of a device's firmware, as "0a1b2c3d4e5f" or "0a1b2c3d4e5f-dirty", and its time in seconds since 1970.
ALTER TABLE experiment_devices ADD COLUMN git_commit TEXT NOT NULL DEFAULT '';
ALTER TABLE experiment_devices ADD COLUMN commit_time INTEGER NOT NULL DEFAULT 0;

-- Firmware images that were tested, or that a board had before a test.
CREATE TABLE images (
  hash TEXT PRIMARY KEY,  -- SHA-256 of the file
  build TEXT NOT NULL,
  git_commit TEXT NOT NULL,
  uf2 BLOB NOT NULL
);

CREATE TABLE experiment_images (
  experiment_id INTEGER NOT NULL REFERENCES experiments,
  role TEXT NOT NULL,  -- the key of the spec that named it
  name TEXT NOT NULL,  -- as its takes name it
  hash TEXT NOT NULL REFERENCES images,
  commit_time INTEGER NOT NULL,
  settings_version INTEGER,
  table_json TEXT NOT NULL,  -- its own settings table
  PRIMARY KEY (experiment_id, role)
);

-- Names for the experiments that checks are held against.
CREATE TABLE baselines (
  name TEXT PRIMARY KEY,
  experiment_id INTEGER NOT NULL REFERENCES experiments
);
