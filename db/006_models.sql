-- Whole model files, by the id that experiments, promotions and rollouts name them with.
CREATE TABLE models (
  id TEXT PRIMARY KEY,
  bytes BLOB NOT NULL
);
