-- One schema for SQLite and PostgreSQL; only the types of the keys differ. Times are milliseconds since 1970.

CREATE TABLE batch (
  id          ${generated_key},
  name        TEXT UNIQUE,
  source      TEXT NOT NULL,
  -- Recognises the same delivery of a file after a crash. Cleared once its source has let go of it.
  origin      TEXT,
  file_name   TEXT NOT NULL,
  header      TEXT NOT NULL,
  profile     TEXT NOT NULL,
  notes       TEXT NOT NULL,
  -- The lock of the process that is still storing it. Nothing of the batch is sent until this is null.
  reader      TEXT,
  -- Results are due when revision is past published, and write-back when it is past exported.
  revision    BIGINT NOT NULL DEFAULT 0,
  published   BIGINT NOT NULL DEFAULT 0,
  exported    BIGINT NOT NULL DEFAULT 0,
  announced   BIGINT NOT NULL DEFAULT 0,
  created_at  BIGINT NOT NULL,
  finished_at BIGINT,
  pruned_at   BIGINT
);
CREATE INDEX batch_origin ON batch (source, origin) WHERE origin IS NOT NULL;
CREATE INDEX batch_unpublished ON batch (id) WHERE revision > published;
CREATE INDEX batch_unread ON batch (id) WHERE reader IS NOT NULL;

-- A row for each time a document was submitted. Its id is the batch's id times 100,000,000 plus its position.
CREATE TABLE document (
  id              ${key},
  batch_id        BIGINT NOT NULL,
  account         TEXT NOT NULL,
  operation       TEXT NOT NULL,
  reference       TEXT NOT NULL,
  -- 1 on the one submission that is, or may come to be, at the provider; otherwise null.
  holder          INTEGER,
  state           TEXT NOT NULL,
  version         INTEGER NOT NULL DEFAULT 0,
  total_minor     BIGINT,
  currency        TEXT,
  customer        TEXT,
  subject         TEXT,
  links           TEXT,
  linked_ids      TEXT,
  waits_for       BIGINT,
  waits_version   INTEGER,
  same_as         BIGINT,
  due_at          BIGINT DEFAULT 0,
  -- Requests that may have left, and those of them that count towards max-attempts.
  attempts        INTEGER NOT NULL DEFAULT 0,
  tries           INTEGER NOT NULL DEFAULT 0,
  sent_at         BIGINT,
  ended_at        BIGINT,
  -- 1 when a harmless request had an unknown outcome, so that the document can never be called failed.
  unsure          INTEGER NOT NULL DEFAULT 0,
  looks           INTEGER NOT NULL DEFAULT 0,
  needs_person    INTEGER NOT NULL DEFAULT 0,
  message         TEXT NOT NULL DEFAULT '',
  provider_id     TEXT,
  provider_number TEXT,
  url             TEXT,
  pdf_url         TEXT,
  receipt_version INTEGER,
  payment_status  TEXT,
  provider_status TEXT,
  paid_at         TEXT,
  payment_seen_at BIGINT,
  -- What the provider showed when it turned paid, until its receipt and tax invoice have been seen to.
  newly_paid      TEXT
);
-- Nulls are distinct, so this allows any number of submissions of an identity but only one holder.
CREATE UNIQUE INDEX document_identity ON document (reference, account, operation, holder);
CREATE INDEX document_work ON document (batch_id, state, account, due_at, id);
CREATE INDEX document_provider_id ON document (account, provider_id) WHERE provider_id IS NOT NULL;
CREATE INDEX document_subject ON document (account, subject) WHERE subject IS NOT NULL;
CREATE INDEX document_same_as ON document (same_as) WHERE same_as IS NOT NULL;
-- It covers the query that is polled, which SQLite would otherwise answer by scanning the whole of document_work.
CREATE INDEX document_in_doubt ON document (account, due_at, state) WHERE state = 'in_doubt';
CREATE INDEX document_newly_paid ON document (id) WHERE newly_paid IS NOT NULL;

-- What never changes stands apart, so that a change of state rewrites a short row.
CREATE TABLE document_source (
  id          ${key},
  received_on TEXT,
  content     TEXT,
  source_rows TEXT NOT NULL
);

-- Every attempt, look-up and act of a person.
CREATE TABLE history (
  document_id BIGINT NOT NULL,
  version     INTEGER NOT NULL,
  kind        TEXT NOT NULL,
  started_at  BIGINT NOT NULL,
  ended_at    BIGINT NOT NULL,
  actor       TEXT,
  request     TEXT,
  http_status INTEGER,
  reply       TEXT,
  message     TEXT NOT NULL,
  PRIMARY KEY (document_id, version)
);

-- Counts and sums of documents, kept in step by every transaction, so that no page has to count a million rows.
CREATE TABLE tally (
  batch_id    BIGINT NOT NULL,
  account     TEXT NOT NULL,
  state       TEXT NOT NULL,
  currency    TEXT NOT NULL,
  documents   BIGINT NOT NULL,
  total_minor BIGINT NOT NULL,
  -- The part of the total that asks a customer for money, unlike that of a template or a receipt.
  billed_minor BIGINT NOT NULL,
  paid_minor  BIGINT NOT NULL,
  PRIMARY KEY (batch_id, account, state, currency)
);
CREATE INDEX tally_state ON tally (state, account);

CREATE TABLE activity (
  minute  BIGINT NOT NULL,
  account TEXT NOT NULL,
  status  TEXT NOT NULL,
  documents BIGINT NOT NULL,
  PRIMARY KEY (minute, account, status)
);

CREATE TABLE account (
  name         TEXT PRIMARY KEY,
  held_by      TEXT,
  reason       TEXT,
  pause_kind   TEXT,
  paused_since BIGINT,
  resume_at    BIGINT,
  nudged_at    BIGINT NOT NULL DEFAULT 0,
  rate_limit   TEXT,
  latency_ms   BIGINT,
  updated_at   BIGINT NOT NULL DEFAULT 0
);

CREATE TABLE account_act (
  account  TEXT NOT NULL,
  acted_at BIGINT NOT NULL,
  actor    TEXT NOT NULL,
  act      TEXT NOT NULL
);

CREATE TABLE source (
  name       TEXT PRIMARY KEY,
  problem    TEXT,
  checked_at BIGINT NOT NULL
);

-- Ties a document to the rows of an ERP table, for write-back.
CREATE TABLE source_item (
  document_id     ${key},
  source          TEXT NOT NULL,
  item_key        TEXT NOT NULL,
  rows_digest     TEXT NOT NULL,
  row_keys        TEXT NOT NULL,
  written_version INTEGER,
  missed          INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX source_item_key ON source_item (source, item_key, document_id);

-- A webhook that came before the reply that names its invoice.
CREATE TABLE early_notice (
  account     TEXT NOT NULL,
  provider_id TEXT NOT NULL,
  received_at BIGINT NOT NULL,
  fields      TEXT NOT NULL
);

-- Things that have needed a person and were notified, so that each is notified once.
CREATE TABLE alert (
  alert_key TEXT PRIMARY KEY
);
