-- What month end needs: who owes, what still needs a person, customers' details, and named people.
-- Backfill fills in the new columns of old rows.

ALTER TABLE document ADD COLUMN issue_date TEXT;
-- For a delivered invoice: open, paid or void. For a delivered plan: plan or plan_ended. Otherwise null.
ALTER TABLE document ADD COLUMN billing TEXT;
-- Its customer in one spelling, set with billing.
ALTER TABLE document ADD COLUMN customer_key TEXT;
CREATE INDEX document_billing ON document (billing, COALESCE(due_date, ''), id) WHERE billing IS NOT NULL;
CREATE INDEX document_debtor ON document (customer_key, billing) WHERE billing IS NOT NULL;

-- Sums of those documents, kept in step like tally. month is that of the issue date, and due_date is empty for none.
CREATE TABLE receivable (
  customer_key TEXT NOT NULL,
  account      TEXT NOT NULL,
  currency     TEXT NOT NULL,
  month        TEXT NOT NULL,
  due_date     TEXT NOT NULL,
  billing      TEXT NOT NULL,
  customer     TEXT NOT NULL,
  documents    BIGINT NOT NULL,
  total_minor  BIGINT NOT NULL,
  PRIMARY KEY (customer_key, billing, month, due_date, account, currency)
);
-- The same over all customers.
CREATE TABLE receivable_sum (
  account     TEXT NOT NULL,
  currency    TEXT NOT NULL,
  month       TEXT NOT NULL,
  due_date    TEXT NOT NULL,
  billing     TEXT NOT NULL,
  documents   BIGINT NOT NULL,
  total_minor BIGINT NOT NULL,
  PRIMARY KEY (billing, month, due_date, account, currency)
);

-- For a dead letter or a conflict: open while it needs a person, and then corrected or dismissed.
ALTER TABLE document ADD COLUMN attention TEXT;
UPDATE document SET attention = CASE
  WHEN EXISTS (SELECT 1 FROM history h WHERE h.document_id = document.id AND h.kind = 'corrected')
    OR (reference <> '' AND EXISTS (SELECT 1 FROM document later WHERE later.reference = document.reference
      AND later.account = document.account AND later.operation = document.operation AND later.batch_id > document.batch_id))
  THEN 'corrected' ELSE 'open' END
WHERE state IN ('invalid', 'rejected', 'failed', 'conflict');
CREATE INDEX document_attention ON document (attention, batch_id, state, account) WHERE attention IS NOT NULL;

-- What an account's provider requires of a customer and exports lack, as JSON by column.
CREATE TABLE customer (
  account      TEXT NOT NULL,
  customer_key TEXT NOT NULL,
  name         TEXT NOT NULL,
  cells        TEXT NOT NULL,
  PRIMARY KEY (customer_key, account)
);

CREATE TABLE person (
  name          TEXT PRIMARY KEY,
  role          TEXT NOT NULL,
  -- Null for someone who signs in only through OpenID Connect.
  password_hash TEXT,
  token_hash    TEXT UNIQUE
);

-- From here on, act holds every act, those on an account or a single document too.
INSERT INTO act SELECT acted_at, actor, act || ' account', account FROM account_act;
INSERT INTO act SELECT created_at, COALESCE(actor, source), 'submitted', name FROM batch WHERE name IS NOT NULL;
INSERT INTO act SELECT h.started_at, h.actor, h.kind, d.account || ' ' || d.reference || ': ' || h.message
  FROM history h JOIN document d ON d.id = h.document_id
  WHERE h.actor IS NOT NULL AND h.kind IN ('resolved', 'resent', 'dropped', 'undone', 'corrected');
CREATE INDEX act_time ON act (acted_at);
