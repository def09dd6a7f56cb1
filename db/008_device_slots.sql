-- The name that the code and the manual use.
ALTER TABLE takes RENAME COLUMN seat TO device_slot;
