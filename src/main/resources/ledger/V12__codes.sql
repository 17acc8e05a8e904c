-- What each account's provider lists: its accounts, items, tax codes, tracking, terms and customers. It can be read anew at any time.
CREATE TABLE code (
    account TEXT NOT NULL,
    -- A batch column, or "customers".
    list TEXT NOT NULL,
    -- Empty in the one row that says when the whole list was read.
    entry_key TEXT NOT NULL,
    entry TEXT NOT NULL,
    PRIMARY KEY (account, list, entry_key)
);

-- The last batch that was read before coding was supported.
ALTER TABLE ledger ADD COLUMN last_uncoded_batch BIGINT NOT NULL DEFAULT 0;
UPDATE ledger SET last_uncoded_batch = (SELECT COALESCE(max(id), 0) FROM batch);

-- For a document that leaves its tax to the provider, the file's total. On delivery, total_minor becomes the provider's.
ALTER TABLE document ADD COLUMN untaxed_minor BIGINT;

-- Whether the home folder has ever been restored with the ledger, and whether such a recovery has examined the account.
-- Look-first guards an account that none has examined.
ALTER TABLE ledger ADD COLUMN was_restored INTEGER NOT NULL DEFAULT 0;
ALTER TABLE account ADD COLUMN examined_by_recovery INTEGER NOT NULL DEFAULT 0;
