-- Columns named *_at hold UTC instants as milliseconds since 1970. Dates are ISO text.
-- The placeholders stand for what SQLite and PostgreSQL spell differently: see Backend.

-- One row, which every transaction reads first. The generation is a new random number whenever
-- people, groups, forms or keys change, and so tells each process whether its cache still holds.
create table site_state (
  generation bigint not null,
  last_submission bigint not null,
  overdue_counted_at bigint not null
);
insert into site_state values (0, 0, 0);

create table people (
  username ${text} not null primary key,
  name ${text} not null,
  email ${text} not null,
  search_text ${text} not null,
  active boolean not null,
  admin boolean not null,
  service boolean not null,
  away_from ${text},
  away_until ${text},
  substitute ${text} references people deferrable,
  password_hash ${text},
  language ${text},
  locale ${text},
  time_zone ${text},
  digest boolean not null default false
);
create unique index people_by_email on people (lower(email)) where email <> '';
create index people_by_substitute on people (substitute) where substitute is not null;

create table user_groups (
  name ${text} not null primary key,
  parent ${text} references user_groups deferrable
);

create index groups_by_parent on user_groups (parent);

create table permissions (
  group_name ${text} not null references user_groups deferrable,
  permission ${text} not null,
  primary key (group_name, permission)
);

create table memberships (
  username ${text} not null references people deferrable,
  group_name ${text} not null references user_groups deferrable,
  primary key (username, group_name)
);
create index memberships_by_group on memberships (group_name, username);

create table relationships (
  username ${text} not null references people deferrable,
  kind ${text} not null,
  other ${text} not null references people deferrable,
  primary key (username, kind, other)
);
create index relationships_by_other on relationships (other, kind);

create table relationship_types (
  name ${text} not null primary key,
  reciprocal ${text} not null unique
);
insert into relationship_types (name, reciprocal) values ('manager', 'reports');

create table settings (
  name ${text} not null primary key,
  content ${text} not null
);

-- Who a person is at an OpenID provider, and the groups that it last said they were in.
create table identities (
  issuer ${text} not null,
  subject ${text} not null,
  username ${text} not null references people deferrable,
  claimed_groups ${text} not null,
  primary key (issuer, subject),
  unique (username, issuer)
);

create table second_factors (
  username ${text} not null primary key references people deferrable,
  encrypted_secret ${text} not null,
  last_step bigint not null,
  recovery_marks ${text} not null
);

-- Wrong passwords and codes, by a keyed hash of what they were tried on.
create table failures (
  mark ${text} not null primary key,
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
  id ${serial},
  secret_sha256 ${text} not null unique,
  kind ${text} not null,
  username ${text} references people deferrable,
  method ${text} not null,
  issued_by ${text} references people deferrable,
  label ${text} not null,
  created_at bigint not null,
  expires_at bigint not null
);
create index credentials_by_person on credentials (username);
create index credentials_by_expiry on credentials (expires_at);

create table form_versions (
  id ${serial},
  form ${text} not null,
  version int not null,
  definition ${text} not null,
  source ${text} not null,
  published_by ${text} references people deferrable,
  published_at bigint not null,
  unique (form, version)
);

-- The current state of each submission, for lists. The journal is what it is derived from.
create table submissions (
  id ${number} primary key,
  form ${text} not null,
  form_version_id bigint not null references form_versions deferrable,
  submitter ${text} not null references people deferrable,
  external_ref ${text},
  title ${text} not null,
  status ${text} not null,
  stage ${text} not null,
  revision int not null,
  deleted boolean not null,
  needs_administrator boolean not null,
  created_at bigint not null,
  submitted_at bigint,
  updated_at bigint not null,
  due_at bigint,
  timeout_at bigint,
  head_seq int not null,
  head_sha256 ${text},
  -- A MAC of the id and the head, so that nobody without the key can cut a journal short.
  head_seal ${text} not null
);
create index submissions_by_submitter on submissions (submitter, id);
create index submissions_by_form on submissions (form, id);
create index submissions_by_status on submissions (status, id);
create index submissions_by_external_ref on submissions (external_ref) where external_ref is not null;
create index submissions_by_timeout on submissions (timeout_at) where timeout_at is not null;
create index submissions_by_due_time on submissions (due_at) where due_at is not null;
create index submissions_needing_administrator on submissions (id) where needs_administrator;
create index deleted_submissions on submissions (id) where deleted;

-- Revision 0 is a draft, and the only one that is ever overwritten.
create table revisions (
  submission_id bigint not null references submissions deferrable,
  revision int not null,
  body ${text} not null,
  primary key (submission_id, revision)
);

create table journal (
  submission_id bigint not null references submissions deferrable,
  seq int not null,
  entry ${text} not null,
  primary key (submission_id, seq)
);

create table signing_keys (
  kid ${text} not null primary key,
  public_key ${text} not null
);

create table audit_log (
  id ${serial},
  logged_at bigint not null,
  actor ${text} not null,
  issued_by ${text},
  action ${text} not null,
  subject ${text} not null,
  detail ${text} not null
);
create index audit_log_by_action on audit_log (action, id);
create index audit_log_by_actor on audit_log (actor, id);
create index audit_log_by_subject on audit_log (subject, id);

-- The seats of each submission's current stage. A holder is a username, or # and a group's name.
create table seats (
  submission_id bigint not null,
  number int not null,
  track ${text} not null,
  holder ${text} not null,
  state ${text} not null,
  decided_by ${text},
  queued boolean not null,
  for_review boolean not null,
  -- Whether it is the stage's only seat, so that counting seats counts submissions.
  alone boolean not null,
  barred ${text} not null,
  open_to_superiors boolean not null,
  stage_group ${text},
  urgency bigint not null,
  primary key (submission_id, number)
) ${clustered};
create index open_seats on seats (holder, submission_id) where state = 'open';
create index queued_seats on seats (holder, urgency, submission_id) where queued;
create index shared_seats on seats (holder) where queued and not alone;
create index barred_seats on seats (barred, holder) where queued and alone;
create index seats_open_to_superiors on seats (holder) where open_to_superiors;
create index seats_by_stage_group on seats (stage_group) where stage_group is not null;

-- The order in which round robin last picked people.
create table turns (
  username ${text} not null primary key,
  turn bigint not null unique
);

-- Whoever is or was asked to decide a submission, and so may read it.
create table asked (
  submission_id bigint not null,
  holder ${text} not null,
  primary key (submission_id, holder)
) ${clustered};
create index asked_by_holder on asked (holder, submission_id);

-- How many submissions there are by day and by stage, and how many seats each holder has.
create table counters (
  kind ${text} not null,
  name ${text} not null,
  detail ${text} not null,
  form ${text} not null,
  amount int not null,
  overdue int not null,
  primary key (kind, name, detail, form)
) ${clustered};

-- Each finished stay at a stage.
create table stays (
  form ${text} not null,
  stage ${text} not null,
  left_at bigint not null,
  submission_id bigint not null,
  visit int not null,
  seconds bigint not null,
  pushed_back boolean not null,
  primary key (form, stage, left_at, submission_id, visit)
) ${clustered};

-- The outbox. A lane is one receiver. A chain is the actions that one act set off, in turn.
create table deliveries (
  id ${serial},
  message_id ${text} not null,
  kind ${text} not null,
  lane ${text} not null,
  target ${text} not null,
  occasion ${text} not null,
  submission_id bigint,
  encrypted_parcel ${text} not null,
  chain ${text},
  depth int not null,
  state ${text} not null,
  attempts int not null,
  last_error ${text},
  created_at bigint not null,
  -- While it is leased, this is when its taker is given up for dead.
  next_at bigint not null,
  leased boolean not null
);
create index pending_deliveries on deliveries (lane, next_at, id) where state = 'pending';
create index failed_deliveries on deliveries (id) where state = 'failed';
create index held_deliveries on deliveries (target, id) where state = 'held';
create index spaced_deliveries on deliveries (target, occasion, id) where occasion in ('digest', 'password_reset');
create index deliveries_by_chain on deliveries (chain) where chain is not null;

create table reminders (
  submission_id bigint not null,
  kind ${text} not null,
  visit int not null,
  due_at bigint not null,
  primary key (submission_id, kind)
);
create index reminders_by_time on reminders (due_at);

create table mail_templates (
  name ${text} not null,
  language ${text} not null,
  subject ${text} not null,
  body ${text} not null,
  primary key (name, language)
);

create table remembered_answers (
  username ${text} not null references people deferrable,
  idempotency_key ${text} not null,
  request_sha256 ${text} not null,
  sealed_answer ${text} not null,
  created_at bigint not null,
  primary key (username, idempotency_key)
);
create index remembered_answers_by_age on remembered_answers (created_at);

-- A file's bytes are stored once, by their hash; an attachment is one upload of them.
create table file_chunks (
  sha256 ${text} not null,
  position int not null,
  bytes ${bytes} not null,
  primary key (sha256, position)
);

create table attachments (
  handle ${text} not null primary key,
  sha256 ${text} not null,
  name ${text} not null,
  media_type ${text} not null,
  size bigint not null,
  uploaded_by ${text} not null references people deferrable,
  uploaded_at bigint not null
);
create index attachments_by_content on attachments (sha256);

create table attachment_uses (
  handle ${text} not null references attachments deferrable,
  submission_id bigint not null references submissions deferrable,
  field ${text} not null,
  primary key (handle, submission_id, field)
);
create index attachment_uses_by_submission on attachment_uses (submission_id);

-- The words of each submission, each after a space. The next migration indexes them.
create table search_texts (
  submission_id ${number} primary key,
  body ${text} not null
);
