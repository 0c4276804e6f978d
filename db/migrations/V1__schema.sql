-- Columns named *_at hold UTC instants as milliseconds since 1970. Dates are ISO text.

create table people (
  username text not null primary key,
  name text not null,
  email text not null,
  search_text text not null,
  active boolean not null,
  admin boolean not null,
  service boolean not null,
  away_from text,
  away_until text,
  substitute text references people,
  password_hash text,
  language text,
  locale text,
  time_zone text,
  digest boolean not null default false
);
create unique index people_by_email on people (lower(email)) where email <> '';
create index people_by_substitute on people (substitute) where substitute is not null;

create table user_groups (
  name text not null primary key,
  parent text references user_groups
);

create table permissions (
  group_name text not null references user_groups,
  permission text not null,
  primary key (group_name, permission)
);

create table memberships (
  username text not null references people,
  group_name text not null references user_groups,
  primary key (username, group_name)
);
create index memberships_by_group on memberships (group_name, username);

create table relationships (
  username text not null references people,
  kind text not null,
  other text not null references people,
  primary key (username, kind, other)
);
create index relationships_by_other on relationships (other, kind);

create table relationship_types (
  name text not null primary key,
  reciprocal text not null unique
);
insert into relationship_types (name, reciprocal) values ('manager', 'reports');

create table settings (
  name text not null primary key,
  content text not null
);

-- Who a person is at an OpenID provider, and the groups that it last said they were in.
create table identities (
  issuer text not null,
  subject text not null,
  username text not null references people,
  claimed_groups text not null,
  primary key (issuer, subject),
  unique (username, issuer)
);

create table second_factors (
  username text not null primary key references people,
  encrypted_secret text not null,
  last_step bigint not null,
  recovery_marks text not null
);

-- Wrong passwords and codes, by a keyed hash of what they were tried on.
create table failures (
  mark text not null primary key,
  tries int not null,
  first_at bigint not null,
  last_at bigint not null
);

insert into user_groups (name) values ('everyone');
insert into permissions (group_name, permission) values
  ('everyone', 'form:*:create'),
  ('everyone', 'form:*:read_own'),
  ('everyone', 'form:*:update_own'),
  ('everyone', 'form:*:delete_own');

-- Sign-in sessions, API tokens and one-time links. Only a secret's hash is kept.
create table credentials (
  id integer primary key autoincrement,
  secret_sha256 text not null unique,
  kind text not null,
  username text references people,
  method text not null,
  issued_by text references people,
  label text not null,
  created_at bigint not null,
  expires_at bigint
);
create index credentials_by_person on credentials (username);
create index credentials_by_expiry on credentials (expires_at) where expires_at is not null;

create table form_versions (
  id integer primary key autoincrement,
  form text not null,
  version int not null,
  definition text not null,
  source text not null,
  published_by text references people,
  published_at bigint not null,
  unique (form, version)
);

-- The current state of each submission, for lists. The journal is what it is derived from.
create table submissions (
  id integer primary key autoincrement,
  form text not null,
  form_version_id bigint not null references form_versions,
  submitter text not null references people,
  external_ref text,
  title text not null,
  status text not null,
  stage text not null,
  revision int not null,
  deleted boolean not null,
  needs_administrator boolean not null,
  created_at bigint not null,
  submitted_at bigint,
  updated_at bigint not null,
  due_at bigint,
  timeout_at bigint,
  head_seq int not null,
  head_sha256 text,
  -- A MAC of the id and the head, so that nobody without the key can cut a journal short.
  head_seal text not null
);
create index submissions_by_submitter on submissions (submitter, id);
create index submissions_by_form on submissions (form, id);
create index submissions_by_status on submissions (status, id);
create index submissions_by_external_ref on submissions (external_ref) where external_ref is not null;
create index submissions_by_timeout on submissions (timeout_at) where timeout_at is not null;
create index submissions_needing_administrator on submissions (id) where needs_administrator = 1;

-- Revision 0 is a draft, and the only one that is ever overwritten.
create table revisions (
  submission_id bigint not null references submissions,
  revision int not null,
  body text not null,
  primary key (submission_id, revision)
);

create table journal (
  submission_id bigint not null references submissions,
  seq int not null,
  entry text not null,
  primary key (submission_id, seq)
);

create table signing_keys (
  kid text not null primary key,
  public_key text not null
);

create table audit_log (
  id integer primary key autoincrement,
  logged_at bigint not null,
  actor text not null,
  issued_by text,
  action text not null,
  subject text not null,
  detail text not null
);
create index audit_log_by_action on audit_log (action, id);
create index audit_log_by_actor on audit_log (actor, id);
create index audit_log_by_subject on audit_log (subject, id);

create table seats (
  id integer primary key autoincrement,
  submission_id bigint not null references submissions,
  number int not null,
  visit int not null,
  track text not null,
  person text,
  group_name text,
  state text not null,
  decided_by text,
  queued boolean not null,
  for_review boolean not null,
  barred text not null,
  open_to_superiors boolean not null,
  stage_group text,
  picked_in_turn text,
  unique (submission_id, number)
);
create index open_seats_by_person on seats (person, submission_id) where state = 'open';
create index open_seats_by_group on seats (group_name, submission_id) where state = 'open';
create index seats_open_to_superiors on seats (submission_id) where open_to_superiors = 1;
create index seats_picked_in_turn on seats (picked_in_turn, id) where picked_in_turn is not null;

-- Whoever is or was asked to decide a submission, and so may read it.
create table asked (
  is_group boolean not null,
  name text not null,
  submission_id bigint not null references submissions,
  primary key (is_group, name, submission_id)
);
create index asked_by_submission on asked (submission_id);

-- How many of the submissions of one day (UTC) now have each status, or were ever sent back.
create table tallies (
  day text not null,
  form text not null,
  measure text not null,
  amount int not null,
  primary key (day, form, measure)
);

-- Each finished stay at a stage.
create table stays (
  form text not null,
  stage text not null,
  left_at bigint not null,
  seconds bigint not null,
  pushed_back boolean not null
);
create index stays_by_stage on stays (form, stage, left_at);

-- The outbox. A lane is one receiver. A chain is the actions that one act set off, in turn.
create table deliveries (
  id integer primary key autoincrement,
  message_id text not null,
  kind text not null,
  lane text not null,
  target text not null,
  occasion text not null,
  submission_id bigint,
  encrypted_parcel text not null,
  chain text,
  depth int not null,
  state text not null,
  attempts int not null,
  last_error text,
  created_at bigint not null,
  next_at bigint not null,
  lease_ends_at bigint
);
create index pending_deliveries_by_time on deliveries (next_at, lane) where state = 'pending';
create index pending_deliveries_by_lane on deliveries (lane, id) where state = 'pending';
create index deliveries_by_state on deliveries (state, id);
create index deliveries_by_target on deliveries (target, occasion, id);
create index deliveries_by_chain on deliveries (chain) where chain is not null;

create table reminders (
  submission_id bigint not null references submissions,
  kind text not null,
  visit int not null,
  due_at bigint not null,
  primary key (submission_id, kind)
);
create index reminders_by_time on reminders (due_at);

create table mail_templates (
  name text not null,
  language text not null,
  subject text not null,
  body text not null,
  primary key (name, language)
);

create table remembered_answers (
  username text not null references people,
  idempotency_key text not null,
  request_sha256 text not null,
  sealed_answer text not null,
  created_at bigint not null,
  primary key (username, idempotency_key)
);
create index remembered_answers_by_age on remembered_answers (created_at);

-- A file's bytes are stored once, by their hash; an attachment is one upload of them.
create table file_chunks (
  sha256 text not null,
  position int not null,
  bytes blob not null,
  primary key (sha256, position)
);

create table attachments (
  handle text not null primary key,
  sha256 text not null,
  name text not null,
  media_type text not null,
  size bigint not null,
  uploaded_by text not null references people,
  uploaded_at bigint not null
);
create index attachments_by_content on attachments (sha256);

create table attachment_uses (
  handle text not null references attachments,
  submission_id bigint not null references submissions,
  field text not null,
  primary key (handle, submission_id, field)
);
create index attachment_uses_by_submission on attachment_uses (submission_id);

-- One row for what every reader may search, and one for each group with fields of its own.
create table search_texts (
  id integer primary key autoincrement,
  submission_id bigint not null references submissions,
  audience text not null,
  body text not null
);
create index search_texts_by_submission on search_texts (submission_id);

create virtual table search_index using fts5 (body, content = 'search_texts', content_rowid = 'id');

create trigger search_text_added after insert on search_texts begin
  insert into search_index (rowid, body) values (new.id, new.body);
end;

create trigger search_text_removed after delete on search_texts begin
  insert into search_index (search_index, rowid, body) values ('delete', old.id, old.body);
end;
