-- Where a polled file went once it was taken, and how long it was then. grown_at is set if it has changed since.
ALTER TABLE batch ADD COLUMN taken_as TEXT;
ALTER TABLE batch ADD COLUMN taken_size BIGINT;
ALTER TABLE batch ADD COLUMN grown_at BIGINT;
CREATE INDEX batch_taken ON batch (created_at) WHERE taken_as IS NOT NULL;
CREATE INDEX batch_grown ON batch (grown_at) WHERE grown_at IS NOT NULL;

-- When some of its documents were last erased, so that each home folder can catch up; and 1 once all of them are.
ALTER TABLE batch ADD COLUMN erased_at BIGINT;
ALTER TABLE batch ADD COLUMN all_erased INTEGER NOT NULL DEFAULT 0;
CREATE INDEX batch_erased ON batch (erased_at) WHERE erased_at IS NOT NULL;

-- The process that is working on the account; null once it has let go.
ALTER TABLE account ADD COLUMN node TEXT;

CREATE INDEX binding_key ON binding (key_hash);
