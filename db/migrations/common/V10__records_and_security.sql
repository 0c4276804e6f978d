-- What is left of an erased submission. `entry` is signed.
create table tombstones (
  submission_id ${number} primary key,
  entry ${text} not null
);

create table holds (
  submission_id ${number} primary key,
  entry ${text} not null
);

-- Administrators were told at `told_at` of the form's submissions that ended by `covered_at`.
-- `earlier_covered_at` is the same for the notice before.
create table retention_notices (
  form ${text} not null primary key,
  keep_for ${text} not null,
  told_at bigint not null,
  covered_at bigint not null,
  earlier_covered_at bigint not null
);

create index submissions_by_end on submissions (form, ended_at) where ended_at is not null;
create index deliveries_by_submission on deliveries (submission_id) where submission_id is not null;
create index attachments_by_uploader on attachments (uploaded_by, size);

-- `sha256` covers the entry and the hash of the entry before. `signature` is on the last entry of
-- each write. `sealed_at` marks an entry that is older than the chain.
alter table audit_log add column address ${text} not null default '';
alter table audit_log add column sealed_at bigint;
alter table audit_log add column sha256 ${text};
alter table audit_log add column signature ${text};

-- Where the audit log ends. `seal` is a MAC, so that nobody without the key can cut the log short.
create table audit_head (
  sha256 ${text} not null,
  seal ${text} not null
);
insert into audit_head values ('', 'not sealed yet');

alter table credentials add column used_at bigint;
alter table credentials add column address ${text} not null default '';
alter table credentials add column browser ${text} not null default '';

-- `enrolment` is signed, and holds the public key.
create table passkeys (
  id ${serial},
  credential_id ${text} not null unique,
  username ${text} not null references people deferrable,
  label ${text} not null,
  enrolment ${text} not null,
  signature_count bigint not null,
  used_at bigint
);
create index passkeys_by_person on passkeys (username);
