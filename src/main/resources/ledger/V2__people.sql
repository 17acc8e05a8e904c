-- What people do: they withdraw, approve, rename, restore and decide. Backfill fills in the new columns of old rows.

-- One row. progress grows with every transaction that changes a document; the home folder keeps a copy of both.
CREATE TABLE ledger (
  id       TEXT NOT NULL,
  progress BIGINT NOT NULL,
  -- Batches up to this id that the ledger lacks have been recovered or given up, and their ids are not used again.
  accounted_batches BIGINT NOT NULL
);
INSERT INTO ledger VALUES ('${ledger_id}', 0, 0);

-- Who submitted it; null for a source.
ALTER TABLE batch ADD COLUMN actor TEXT;
-- The person who interrupted it. Only a command that names it goes on with it.
ALTER TABLE batch ADD COLUMN stopped_by TEXT;
ALTER TABLE batch ADD COLUMN allows_look_alikes INTEGER NOT NULL DEFAULT 0;
-- Rows that its profile passed over.
ALTER TABLE batch ADD COLUMN skipped_rows BIGINT NOT NULL DEFAULT 0;
-- Reserved for approval: why the batch needs it, and who gave it when.
ALTER TABLE batch ADD COLUMN approval_reason TEXT;
ALTER TABLE batch ADD COLUMN approved_by TEXT;
ALTER TABLE batch ADD COLUMN approved_at BIGINT;
CREATE INDEX batch_stopped ON batch (id) WHERE stopped_by IS NOT NULL;

-- The reference less what spreadsheets and typists change; null if it has none.
ALTER TABLE document ADD COLUMN plain_reference TEXT;
ALTER TABLE document ADD COLUMN due_date TEXT;
-- The replay or resolve command that is to send it, until that command has ended.
ALTER TABLE document ADD COLUMN errand BIGINT;
-- 1 once a person has had it sent again.
ALTER TABLE document ADD COLUMN resent INTEGER NOT NULL DEFAULT 0;
-- 1 if its provider_id is a person's word that the provider did not bear out.
ALTER TABLE document ADD COLUMN unchecked INTEGER NOT NULL DEFAULT 0;
UPDATE document SET unchecked = 1 WHERE id IN (SELECT document_id FROM history WHERE kind = 'resolved');
-- For a doubt: the ids of the objects that look-ups have shown, as JSON; the id that the provider itself named; and
-- any other reason why seeing nothing proves nothing.
ALTER TABLE document ADD COLUMN sighted_ids TEXT;
ALTER TABLE document ADD COLUMN named_id TEXT;
ALTER TABLE document ADD COLUMN caveat TEXT;
-- The id that it had in the ledger that was lost or rolled back.
ALTER TABLE document ADD COLUMN recovered_from BIGINT;
-- How the provider's total or currency differs from ours, while it does and the object stands.
ALTER TABLE document ADD COLUMN mismatch TEXT;
-- Reserved for operations of several calls: the call that is next, and what the earlier ones answered, as JSON.
ALTER TABLE document ADD COLUMN step INTEGER NOT NULL DEFAULT 0;
ALTER TABLE document ADD COLUMN step_replies TEXT;
CREATE INDEX document_plain_reference ON document (plain_reference, account) WHERE plain_reference IS NOT NULL;
CREATE INDEX document_mismatch ON document (id) WHERE mismatch IS NOT NULL;
CREATE INDEX document_errand ON document (errand, account, state, batch_id) WHERE errand IS NOT NULL;

-- A document that must not leave again. It is never claimed, and is withdrawn as soon as it is surely unsent.
CREATE TABLE recall (
  document_id BIGINT NOT NULL,
  -- The newer copy that replaces it, or 0. While that copy's batch is being stored, the document only waits.
  by_document BIGINT NOT NULL,
  actor       TEXT,
  reason      TEXT NOT NULL,
  PRIMARY KEY (document_id, by_document)
);

-- Whose books an account's documents are in. Accounts with one books_id see the same objects.
CREATE TABLE binding (
  account  TEXT PRIMARY KEY,
  books_id TEXT NOT NULL,
  type     TEXT NOT NULL,
  address  TEXT NOT NULL,
  project  TEXT NOT NULL,
  -- Salted with the ledger's id. Empty if no key is known to open these books.
  key_hash TEXT NOT NULL,
  bound_at BIGINT NOT NULL
);
CREATE INDEX binding_books ON binding (books_id);

-- What people did to a batch, an account or the ledger. What they did to one document is in history.
CREATE TABLE act (
  acted_at BIGINT NOT NULL,
  actor    TEXT NOT NULL,
  act      TEXT NOT NULL,
  subject  TEXT NOT NULL
);

-- Reserved for routes that listen: what happened, in the order of commits, and how far each listener has come.
CREATE TABLE event (
  progress    BIGINT NOT NULL,
  position    INTEGER NOT NULL,
  type        TEXT NOT NULL,
  batch_id    BIGINT NOT NULL,
  document_id BIGINT,
  fields      TEXT NOT NULL,
  PRIMARY KEY (progress, position)
);
CREATE TABLE listener (
  name     TEXT PRIMARY KEY,
  progress BIGINT NOT NULL,
  position INTEGER NOT NULL
);
