-- What an admin has set up in the console: an account under its name, or the approval limits under /approval.
CREATE TABLE setup (
    name     TEXT PRIMARY KEY,
    -- A JSON object of settings as relay.yaml names them. An account's keys are in the table secret.
    settings TEXT NOT NULL,
    -- New at every change, also of a key alone, so that each node knows what to read again.
    revision TEXT NOT NULL
);
