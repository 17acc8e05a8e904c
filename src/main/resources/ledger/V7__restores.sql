-- What keeps the promise after a restore. Backfill works out plain_reference anew, since more spellings now count as one,
-- and notes in unsent documents which cells came from kept details.

-- 1 once a recovery has had this account ask its provider before it creates anything.
ALTER TABLE account ADD COLUMN look_first INTEGER NOT NULL DEFAULT 0;

-- While a recovery without a newer home folder is under way: the last moment that the ledger knows of.
ALTER TABLE ledger ADD COLUMN unknown_since BIGINT;
-- When the last recovery ended.
ALTER TABLE ledger ADD COLUMN recovered_at BIGINT;

-- Why its route does not get past an event; null while it does.
ALTER TABLE listener ADD COLUMN problem TEXT;
