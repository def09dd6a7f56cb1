-- Times are UTC in ISO 8601. Columns that end in _json hold one JSON value.

-- A device's whole settings table, with its defaults. Experiments on the same firmware share one row.
CREATE TABLE settings_tables (
  id INTEGER PRIMARY KEY,
  table_json TEXT NOT NULL UNIQUE
);

CREATE TABLE experiments (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  status TEXT NOT NULL,
  origin TEXT NOT NULL,
  title TEXT NOT NULL DEFAULT '',
  created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  ended_at TEXT,
  error TEXT NOT NULL DEFAULT '',
  simulated INTEGER NOT NULL,
  settings_version INTEGER,
  settings_table_id INTEGER REFERENCES settings_tables,
  planned_plays INTEGER NOT NULL DEFAULT 0,
  plays INTEGER NOT NULL DEFAULT 0,
  screening_plays INTEGER NOT NULL DEFAULT 0,  -- made in simulation to spare the rig; not among `plays`
  -- The report's headline, copied here so that listing reads no report.
  summary TEXT NOT NULL DEFAULT '',
  f1 REAL,
  chance_f1 REAL,
  best_json TEXT NOT NULL DEFAULT 'null',
  spec_json TEXT NOT NULL
);

CREATE TABLE reports (
  experiment_id INTEGER PRIMARY KEY REFERENCES experiments,
  report_json TEXT NOT NULL
);

CREATE TABLE experiment_devices (
  experiment_id INTEGER NOT NULL REFERENCES experiments,
  position INTEGER NOT NULL,
  device_id TEXT NOT NULL,
  port TEXT NOT NULL,
  name TEXT NOT NULL,
  dialect TEXT NOT NULL,
  build TEXT NOT NULL,
  settings_version INTEGER,
  simulated INTEGER NOT NULL,
  PRIMARY KEY (experiment_id, position)
);

CREATE TABLE labels (
  id INTEGER PRIMARY KEY,
  labels_json TEXT NOT NULL UNIQUE
);

CREATE TABLE experiment_tracks (
  experiment_id INTEGER NOT NULL REFERENCES experiments,
  position INTEGER NOT NULL,
  track_id TEXT NOT NULL,
  audio_path TEXT NOT NULL,
  audio_hash TEXT NOT NULL,
  labels_hash TEXT NOT NULL,
  labels_id INTEGER NOT NULL REFERENCES labels,
  duration_s REAL NOT NULL,
  start_s REAL NOT NULL,
  end_s REAL NOT NULL,
  PRIMARY KEY (experiment_id, position)
);

-- One playback of one track. A play, its takes and their events are written in one transaction.
CREATE TABLE plays (
  experiment_id INTEGER NOT NULL REFERENCES experiments,
  number INTEGER NOT NULL,
  played_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  PRIMARY KEY (experiment_id, number)
) WITHOUT ROWID;

-- What one device did in one play. A take with a fault is invalid and has no scores.
CREATE TABLE takes (
  id INTEGER PRIMARY KEY,
  experiment_id INTEGER NOT NULL,
  play INTEGER NOT NULL,
  device_id TEXT NOT NULL,
  simulated INTEGER NOT NULL,
  stage TEXT NOT NULL,
  settings_json TEXT NOT NULL,  -- changes from the defaults in the experiment's settings table
  track_position INTEGER NOT NULL,
  repeat INTEGER NOT NULL,
  seat INTEGER NOT NULL,
  fault TEXT NOT NULL,
  conditions_json TEXT NOT NULL,
  f1 REAL,
  precision REAL,
  recall REAL,
  cemgil REAL,
  cmlc REAL,
  cmlt REAL,
  amlc REAL,
  amlt REAL,
  chance_f1 REAL,
  onset_f1 REAL,
  downbeat_f1 REAL,
  tempo_accuracy REAL,
  tempo_accuracy_octave REAL,
  time_to_lock_s REAL,
  tempo_jitter_bpm REAL,
  phantom_beats_per_min REAL,
  timing_error_ms REAL,
  true_positives REAL,
  false_positives REAL,
  false_negatives REAL,
  FOREIGN KEY (experiment_id, play) REFERENCES plays,
  UNIQUE (experiment_id, play, device_id)
);

-- Apart from the takes, so that reading scores does not page through events.
CREATE TABLE take_events (
  take_id INTEGER PRIMARY KEY REFERENCES takes,
  events_json TEXT NOT NULL
);

-- Calibrations, and the journal of settings to put back after a crash.
CREATE TABLE rig_memory (
  topic TEXT NOT NULL,
  key TEXT NOT NULL,
  value_json TEXT NOT NULL,
  PRIMARY KEY (topic, key)
) WITHOUT ROWID;
