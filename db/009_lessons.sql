-- How far an experiment that learns has got: `training` of schemas/experiment.schema.json, and until it has a model, the
-- state from which it goes on.
CREATE TABLE lessons (
  experiment_id INTEGER PRIMARY KEY REFERENCES experiments,
  training_json TEXT NOT NULL,
  checkpoint BLOB
);
