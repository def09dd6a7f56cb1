-- A winner that became the defaults. Both versions are null for stock v22 devices, whose source is not ours.
CREATE TABLE promotions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  experiment_id INTEGER NOT NULL REFERENCES experiments,
  from_version INTEGER,
  to_version INTEGER,
  settings_json TEXT NOT NULL,  -- the promoted set: every setting that affects hearing
  record_json TEXT NOT NULL     -- the changes, the diff, the evidence and what was overridden
);

-- What one device held before `fleet apply` touched it. The row is written first, and marked once it is undone.
CREATE TABLE rollout_steps (
  rollout INTEGER NOT NULL,
  device_id TEXT NOT NULL,
  promotion_id INTEGER NOT NULL REFERENCES promotions,
  created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  before_json TEXT NOT NULL,
  undone_at TEXT
);
