openapi: 3.1.0
info:
  title: Routeslip
  version: "1"
  description: >-
    Forms, signatures and approvals. A failure is RFC 9457 problem JSON. A POST that is repeated with
    the same Idempotency-Key gets the first answer.
servers: [{url: /api/v1}]
security: [{token: []}]
tags: [{name: Submissions}, {name: Evidence}, {name: Records}, {name: Forms}, {name: People}, {name: Deliveries}, {name: Site}]
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  parameters:
    id: &id {name: id, in: path, required: true, schema: {type: integer}}
    name: &name {name: name, in: path, required: true, schema: &text {type: string}}
    username: &username {name: username, in: path, required: true, schema: *text}
    once: &once {name: Idempotency-Key, in: header, schema: {type: string, maxLength: 255}}
    limit: &limit {name: limit, in: query, schema: {type: integer, default: 50, maximum: 200}}
    after: &after {name: after, in: query, description: The `next` of the page before, schema: *text}
    q: &q {name: q, in: query, description: Words to search for, schema: *text}
    form: &form {name: form, in: query, schema: *text}
    group: &group {name: group, in: query, schema: *text}
    stage: &stageName {name: stage, in: query, schema: *text}
    external_ref: &externalRef {name: external_ref, in: query, schema: *text}
    department: &department {name: department, in: query, schema: *text}
    overdue: &overdue {name: overdue, in: query, schema: &flag {type: boolean}}
    deleted: &deleted {name: deleted, in: query, schema: *flag}
    answer: &answer {name: data.FIELD, in: query, description: "One of the form's `list_fields` in place of FIELD. Numbers and dates also take `data.FIELD.from` and `data.FIELD.to`, both included.", schema: *text}
    submitted_from: &submittedFrom {name: submitted_from, in: query, schema: &day {type: string, format: date}}
    submitted_until: &submittedUntil {name: submitted_until, in: query, schema: *day}
    ended_from: &endedFrom {name: ended_from, in: query, schema: *day}
    ended_until: &endedUntil {name: ended_until, in: query, schema: *day}
    period: &period {name: period, in: query, description: When it was submitted, schema: {enum: [this_month, last_month, this_year, last_year]}}
  responses:
    Problem:
      description: >-
        401 no valid token; 403 may not do it; 404 not there, or may not see it; 409 stale or repeated; 410 erased;
        413 past a limit; 422 bad input; 429 too many tries or requests, or past a quota; 503 the disk is full, or the database or the virus scanner is out of reach
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
  schemas:
    Problem:
      type: object
      properties:
        type: *text
        title: *text
        status: &number {type: integer}
        detail: *text
        request_id: *text
        errors: {type: array, items: {type: object, properties: {field: *text, line: *number, column: *number, message: *text}}}
    List:
      type: object
      properties: {items: {type: array}, total: *number, next: &maybe {type: [string, "null"]}}
    Submission:
      type: object
      description: An imported submission also has `unplaced_data`, the answers that its form cannot hold.
      properties:
        id: *number
        document_id: *text
        form: *text
        form_version: *number
        title: *text
        submitter: *text
        status: &status {enum: [draft, in_review, returned, blocked, approved, denied, withdrawn, completed]}
        stage: *text
        stage_label: *text
        badge_color: *text
        pipeline: *maybe
        extra_fields: {}
        waiting_on: &texts {type: array, items: *text}
        approved_by: *texts
        tracks: {type: array, items: {type: object, properties: {name: *maybe, required: *flag, approvals: *number, needed: *number, open_seats: *texts}}}
        stages_ahead: *texts
        progress: *number
        due_at: &maybeTime {type: [string, "null"], format: date-time}
        overdue: *flag
        blocked_reason: *maybe
        data: &data {type: object, description: "By field. The form's `schema` describes it."}
        revision: *number
        seen: {type: string, description: "Send it back with an action, to be refused if the data or the stage has changed."}
        actions: {type: array, items: *text, description: What the caller may do now}
        external_ref: *maybe
        deleted: *flag
        reference: *maybe
        subject: *maybe
        altered: {type: boolean, description: Whether it no longer matches its journal}
        created_at: &time {type: string, format: date-time}
    Signatures:
      type: object
      properties:
        valid: *flag
        signed: {type: boolean, description: "Whether it is valid, and an approval stands"}
        signatures:
          type: array
          items: {type: object, properties: {seq: *number, stage: *text, stage_label: *text, by: *text, name: *text, for: *maybe, at: *time, statement: *maybe, authentication: *text, valid: *flag, current: *flag, taken_back: *flag}}
        other_acts: {type: array, items: {type: object, properties: {seq: *number, action: *text, description: *text, at: *time}}}
        faults: *texts
    Form:
      type: object
      properties: {name: *text, version: *number, label: *text, description: *text, department: *maybe, active: *flag, sha256: *text, published_at: *time, fields: &objects {type: array, items: &object {type: object}}, pipelines: *objects, stages: *objects, transitions: *objects, schema: *object}
    Away:
      type: [object, "null"]
      properties: {from: &date {type: string, format: date}, until: *date, substitute: *maybe}
    User:
      type: object
      properties:
        username: *text
        name: *text
        email: *text
        groups: *texts
        relationships: {type: object, additionalProperties: *texts, examples: [{manager: [mia]}]}
        active: {type: boolean, default: true}
        admin: *flag
        service: *flag
        away: {$ref: "#/components/schemas/Away"}
        attributes: {type: object, additionalProperties: *text, description: A PUT without this key keeps them, examples: [{department: Finance}]}
        password: {type: string, writeOnly: true}
        warnings: {type: array, items: {type: string}, readOnly: true, description: 'After a change, if the person and a substitute are away on the same days'}
    Group:
      type: object
      properties: {name: *text, parent: *maybe, permissions: *texts}
    Preferences:
      type: object
      properties: {language: *maybe, locale: *maybe, time_zone: *maybe, digest: *flag}
    Results:
      type: object
      properties:
        items: {type: array, items: {type: object, properties: {id: *number, status: {type: integer, description: What it would have had alone}, detail: *maybe}}}
    Delivery:
      type: object
      properties: {id: *number, message_id: *text, kind: &kind {enum: [mail, webhook, http_request, set_value, create_submission, plugin]}, target: *text, event: *text, submission: {type: [integer, "null"]}, state: &state {enum: [pending, held, sent, dropped, failed]}, attempts: *number, last_error: *maybe, created_at: *time, next_at: *maybeTime}
x-answers:
  problem: &problem {$ref: "#/components/responses/Problem"}
  one: &one {description: The submission, content: {application/json: {schema: {$ref: "#/components/schemas/Submission"}}}}
  many: &many
    "200": {description: Newest first, content: {application/json: {schema: {$ref: "#/components/schemas/List", properties: {items: {items: {$ref: "#/components/schemas/Submission"}}}}}}}
    default: *problem
  list: &list {"200": {description: A list, content: {application/json: {schema: {$ref: "#/components/schemas/List"}}}}, default: *problem}
  signatures: &signatures {"200": {description: Verified afresh, content: {application/json: {schema: {$ref: "#/components/schemas/Signatures"}}}}, default: *problem}
  results: &results {"200": {description: A result for each, content: {application/json: {schema: {$ref: "#/components/schemas/Results"}}}}, default: *problem}
  user: &user {"200": {description: The person, content: &userBody {application/json: {schema: {$ref: "#/components/schemas/User"}}}}, default: *problem}
  aGroup: &aGroup {"200": {description: The group, content: &groupBody {application/json: {schema: {$ref: "#/components/schemas/Group"}}}}, default: *problem}
  preferences: &preferences {"200": {description: The preferences, content: &preferencesBody {application/json: {schema: {$ref: "#/components/schemas/Preferences"}}}}, default: *problem}
  queued: &queued {"202": {description: Queued}, default: *problem}
  done: &done {"204": {description: Done}, default: *problem}
webhooks:
  event:
    post:
      summary: A form's `webhook` action, signed as the Standard Webhooks specification says
      security: []
      parameters:
        - {name: webhook-id, in: header, required: true, description: The same across retries, schema: *text}
        - {name: webhook-timestamp, in: header, required: true, schema: *number}
        - {name: webhook-signature, in: header, required: true, description: "`v1,` and the base64 HMAC-SHA256 of `id.timestamp.body`", schema: *text}
      requestBody: {content: {application/json: {schema: {type: object, properties: {type: *text, timestamp: *time, data: {$ref: "#/components/schemas/Submission"}}}}}}
      responses: {"2XX": {description: Taken. Anything else is tried again.}}
paths:
  /submissions:
    get:
      operationId: listSubmissions
      tags: [Submissions]
      summary: List those that the caller may read
      parameters: [*form, *stageName, &statusIs {name: status, in: query, schema: *status}, *q, *externalRef, *overdue, *deleted, *answer, *submittedFrom, *submittedUntil, *endedFrom, *endedUntil, *period, *limit, *after]
      responses: *many
    post:
      operationId: createSubmission
      tags: [Submissions]
      summary: Submit a form, or start a draft
      parameters: [*once]
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [form], properties: {form: *text, data: *data, draft: {type: boolean, default: false}, external_ref: *text}}}}}
      responses: {"201": *one, default: *problem}
  /submissions/{id}:
    get: {operationId: getSubmission, tags: [Submissions], summary: Read one, parameters: [*id], responses: {"200": *one, default: *problem}}
  /submissions/{id}/actions:
    post:
      operationId: actOnSubmission
      tags: [Submissions]
      summary: Decide, edit, or do anything else to one
      parameters: [*id, *once]
      requestBody:
        required: true
        content:
          application/json:
            example: {action: approve, comment: Fine}
            schema:
              type: object
              required: [action]
              properties:
                action: {type: string, description: "submit, edit, approve, deny, pushback, confirm, check_in, delegate, escalate, send_link, unsign, withdraw, comment, ask_opinion, add_stages, delete, restore, duplicate, set_stage, reassign, migrate, or a custom operation"}
                comment: *text
                data: {type: object, description: Only the fields that change}
                to: {type: string, description: A person or a stage}
                for: {type: string, description: The holder of the seat meant}
                track: *text
                stages: {type: object, description: "Stages to add, by name, in order"}
                seen: *text
                password: {type: string, description: For a stage with `reauthenticate`}
      responses: {"200": *one, default: *problem}
  /queue:
    get: {operationId: listQueue, tags: [Submissions], summary: "What waits on the caller, or on a group", parameters: [*group, *form, *stageName, *q, *externalRef, *overdue, *limit, *after], responses: *many}
  /queue/approvals:
    post:
      operationId: approveMany
      tags: [Submissions]
      summary: Approve several
      parameters: [*once]
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [items], properties: {items: {type: array, maxItems: 200, items: {type: object, required: [id], properties: {id: *number, seen: *text}}}, comment: *text, password: *text}}}}}
      responses: *results
  /submissions/actions:
    post:
      operationId: pressOnMany
      tags: [Submissions]
      summary: Press one of a form's own buttons on several
      parameters: [*once]
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [action, items], properties: {action: *text, items: {type: array, maxItems: 200, items: {type: object, required: [id], properties: {id: *number, seen: *text}}}, comment: *text}}}}}
      responses: *results
  /blocked:
    get: {operationId: listBlocked, tags: [Submissions], summary: Those that need an administrator, parameters: [*form, *stageName, *q, *limit, *after], responses: *many}
  /attachments:
    post:
      operationId: uploadAttachment
      tags: [Submissions]
      summary: Upload a file, whose `id` a file field then takes
      parameters: [{name: name, in: query, schema: *text}, *once]
      requestBody: {required: true, content: {application/octet-stream: {}, multipart/form-data: {schema: {type: object, properties: {file: {type: string, format: binary}}}}}}
      responses: {"201": {description: The upload, content: {application/json: {schema: {type: object, properties: {id: *text, name: *text, media_type: *text, size: *number, sha256: *text}}}}}, default: *problem}
  /attachments/{id}:
    get: {operationId: downloadAttachment, tags: [Submissions], summary: Download a file, parameters: [{name: id, in: path, required: true, schema: *text}, {name: preview, in: query, allowEmptyValue: true, description: Sends an image to be shown and not saved, schema: *text}], responses: {"200": {description: Its bytes, content: {application/octet-stream: {}}}, default: *problem}}
  /submissions/{id}/journal:
    get: {operationId: getJournal, tags: [Evidence], summary: "The entries' payloads, oldest first", parameters: [*id], responses: *list}
  /submissions/{id}/signatures:
    get: {operationId: getSignatures, tags: [Evidence], summary: Verify all signatures, parameters: [*id], responses: *signatures}
  /submissions/{id}/signatures/{seq}:
    get: {operationId: getSignature, tags: [Evidence], summary: Verify one, parameters: [*id, {name: seq, in: path, required: true, schema: *number}], responses: *signatures}
  /submissions/{id}/evidence:
    get:
      operationId: getEvidence
      tags: [Evidence]
      summary: The evidence file, for those who may see every field
      parameters: [*id]
      responses: {"200": {description: The record, content: {application/json: {schema: {type: object, properties: {keys: *objects, entries: *texts, head: *text, revisions: *texts, definition: *text, earlier_definitions: *texts}}}}}, default: *problem}
  /submissions/{id}/pdf:
    get: {operationId: getPdf, tags: [Evidence], summary: A sealed PDF of what the caller may see, parameters: [*id, {name: layout, in: query, schema: {type: string, enum: [standard, original]}}], responses: {"200": {description: The PDF, content: {application/pdf: {}}}, default: *problem}}
  /audit:
    get: {operationId: listAuditEntries, tags: [Evidence], summary: The audit log, parameters: [*q, &auditAction {name: action, in: query, schema: *text}, &auditFrom {name: from, in: query, schema: {type: string, format: date}}, &auditUntil {name: until, in: query, schema: {type: string, format: date}}, *limit, *after], responses: *list}
  /audit/export:
    get: {operationId: exportAuditLog, tags: [Evidence], summary: "The audit log as CSV, oldest first", parameters: [*q, *auditAction, *auditFrom, *auditUntil], responses: {"200": {description: The entries with their hashes and signatures, content: {text/csv: {}}}, default: *problem}}
  /submissions/{id}/erasure:
    post:
      operationId: eraseSubmission
      tags: [Records]
      summary: Erase a submission for good. 409 if it is on hold.
      parameters: [*id]
      requestBody: &reason {required: true, content: {application/json: {schema: {type: object, required: [comment], properties: {comment: *text}}}}}
      responses: {"200": {description: The tombstone, content: {application/json: {schema: {type: object, properties: {id: *number, form: *text, erased_at: *text, erased_by: *text, cause: *text, comment: *text}}}}}, default: *problem}
  /submissions/{id}/hold:
    get: {operationId: getHold, tags: [Records], summary: Whether it is on legal hold, parameters: [*id], responses: {"200": {description: The hold or null, content: {application/json: {schema: {type: object, properties: {held: *flag, hold: &hold {type: object, properties: {at: *text, by: *text, name: *text, comment: *text}}}}}}}, default: *problem}}
    put: {operationId: placeHold, tags: [Records], summary: Place a legal hold, parameters: [*id], requestBody: *reason, responses: {"200": {description: The hold, content: {application/json: {schema: *hold}}}, default: *problem}}
    delete: {operationId: liftHold, tags: [Records], summary: Lift the legal hold, parameters: [*id], responses: {"204": {description: It is not on hold}, default: *problem}}
  /users/{username}/export:
    post: {operationId: exportPerson, tags: [Records], summary: "What is held about a person, or about the guest with this address", parameters: [*username], responses: {"200": {description: JSON files and attachments, content: {application/zip: {}}}, default: *problem}}
  /users/{username}/erasure:
    post: {operationId: erasePersonsSubmissions, tags: [Records], summary: Erase a person's or a guest's own submissions, parameters: [*username], requestBody: *reason, responses: {"200": {description: "How many were erased, and the ids of those on hold", content: {application/json: {schema: {type: object, properties: {erased: *number, held: {type: array, items: *number}}}}}}, default: *problem}}
  /forms:
    get: {operationId: listForms, tags: [Forms], summary: The newest version of each, responses: *list}
    post:
      operationId: publishForms
      tags: [Forms]
      summary: Publish a form file
      parameters: [*once, {name: confirm_erasure, in: query, description: Needed if a new `keep_for` is already over for some submissions, schema: *flag}]
      requestBody: {required: true, content: {application/yaml: {schema: *text}}}
      responses:
        "200": {description: Published, content: {application/json: {schema: {type: object, properties: {forms: {type: array, items: {type: object, properties: {name: *text, version: *number, changed: *flag}}}, warnings: {type: array, items: {type: object, properties: {line: *number, column: *number, message: *text}}}}}}}}
        default: *problem
  /forms/from-pdf:
    post:
      operationId: importPdf
      tags: [Forms]
      summary: Store a fillable PDF, and get a form file for it
      parameters: [{name: name, in: query, schema: *text}]
      requestBody: {required: true, content: {application/pdf: {schema: {type: string, format: binary}}}}
      responses:
        "200": {description: The form file and what could not be carried over, content: {application/json: {schema: {type: object, properties: {text: *text, notes: {type: array, items: *text}}}}}}
        default: *problem
  /forms/{name}:
    get: {operationId: getForm, tags: [Forms], summary: "Its fields, stages, transitions and JSON Schema", parameters: [*name], responses: {"200": {description: The form, content: {application/json: {schema: {$ref: "#/components/schemas/Form"}}}}, default: *problem}}
  /forms/{name}/migrations:
    post:
      operationId: migrateSubmissions
      tags: [Forms]
      summary: Move all that wait at a stage to the newest version, or preview that
      parameters: [*name, *once]
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [stage], properties: {stage: *text, to: *text, comment: *text, preview: *flag}}}}}
      responses: *results
  /users:
    get: {operationId: listUsers, tags: [People], summary: List people, parameters: [*q, *group, *limit, *after], responses: *list}
  /users/{username}:
    get: {operationId: getUser, tags: [People], summary: Read a person, parameters: [*username], responses: *user}
    put: {operationId: putUser, tags: [People], summary: Create or replace a person, parameters: [*username], requestBody: {required: true, content: *userBody}, responses: *user}
  /users/{username}/away:
    put: {operationId: setAway, tags: [People], summary: "Set away dates, both included", parameters: [*username], requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Away"}}}}, responses: *user}
    delete: {operationId: clearAway, tags: [People], summary: Clear away dates, parameters: [*username], responses: *user}
  /users/{username}/preferences:
    get: {operationId: getPreferences, tags: [People], summary: Read preferences, parameters: [*username], responses: *preferences}
    put: {operationId: putPreferences, tags: [People], summary: Replace preferences, parameters: [*username], requestBody: {required: true, content: *preferencesBody}, responses: *preferences}
  /users/{username}/reassign:
    post: {operationId: reassignSeats, tags: [People], summary: Give all of their seats to another, parameters: [*username, *once], requestBody: {required: true, content: {application/json: {schema: {type: object, required: [to, comment], properties: {to: *text, comment: *text}}}}}, responses: *results}
  /users/{username}/invitation:
    post: {operationId: inviteUser, tags: [People], summary: Mail them a link to choose a password, parameters: [*username, *once], responses: *queued}
  /users/{username}/tokens:
    get: {operationId: listTokens, tags: [People], summary: List their tokens, parameters: [*username], responses: *list}
    post:
      operationId: issueToken
      tags: [People]
      summary: Issue a token. One for someone else names its issuer in all that it signs.
      parameters: [*username, *once]
      requestBody: {content: {application/json: {schema: {type: object, properties: {label: *text, days: {type: integer, default: 365, maximum: 3650}}}}}}
      responses: {"201": {description: Shown this once, content: {application/json: {schema: {type: object, properties: {token: *text}}}}}, default: *problem}
  /users/{username}/tokens/{id}:
    delete: {operationId: revokeToken, tags: [People], summary: Revoke a token, parameters: [*username, *id], responses: *done}
  /groups:
    get: {operationId: listGroups, tags: [People], summary: List groups, responses: *list}
  /groups/{name}:
    get: {operationId: getGroup, tags: [People], summary: Read a group, parameters: [*name], responses: *aGroup}
    put: {operationId: putGroup, tags: [People], summary: Create or replace a group, parameters: [*name], requestBody: {required: true, content: *groupBody}, responses: *aGroup}
  /deliveries:
    get: {operationId: listDeliveries, tags: [Deliveries], summary: The outbox, parameters: [{name: state, in: query, schema: *state}, {name: kind, in: query, schema: *kind}, *limit, *after], responses: *list}
  /deliveries/{id}/retry:
    post: {operationId: retryDelivery, tags: [Deliveries], summary: Try one again now, parameters: [*id, *once], responses: {"200": {description: The delivery, content: {application/json: {schema: {$ref: "#/components/schemas/Delivery"}}}}, default: *problem}}
  /test-mail:
    post: {operationId: sendTestMail, tags: [Deliveries], summary: Send a test mail, parameters: [*once], requestBody: {required: true, content: {application/json: {schema: {type: object, required: [to], properties: {to: *text}}}}}, responses: *queued}
  /mail-templates:
    get: {operationId: listMailTemplates, tags: [Deliveries], summary: List mail templates, responses: *list}
  /mail-templates/{name}:
    put:
      operationId: putMailTemplate
      tags: [Deliveries]
      summary: Write a template, by language. With none, it is reset or removed.
      parameters: [*name]
      requestBody: {required: true, content: {application/json: {schema: {type: object, properties: {en: &wording {type: object, required: [subject, body], properties: {subject: *text, body: *text}}, ar: *wording}}}}}
      responses: *done
  /insights:
    get:
      operationId: getInsights
      tags: [Forms]
      summary: Volume, outcomes, times in each stage, the bottleneck and reviewers' loads
      parameters: [*form, *department, &from {name: from, in: query, schema: *date}, &until {name: until, in: query, schema: *date}]
      responses: &insights {"200": {description: "For the forms that the caller may read all of; by default the last 90 days"}, default: *problem}
  /forms/{name}/statistics:
    get: {operationId: getFormStatistics, tags: [Forms], summary: The insights of one form, parameters: [*name, *department, *from, *until], responses: *insights}
  /forms/{name}/export:
    get:
      operationId: exportSubmissions
      tags: [Forms]
      summary: The submissions that the caller may read, across versions
      parameters: [*name, {name: format, in: query, schema: {enum: [csv, xlsx]}}, *stageName, *statusIs, *q, *externalRef, *overdue, *deleted, &mine {name: mine, in: query, description: Only the caller's own, schema: *flag}, *answer, *submittedFrom, *submittedUntil, *endedFrom, *endedUntil, *period, {name: columns, in: query, description: "The answers to write, with commas", schema: *text}, {name: rows, in: query, description: A table whose rows each get a line, schema: *text}]
      responses: {"200": {description: The file}, default: *problem}
  /forms/{name}/totals:
    get:
      operationId: getTotals
      tags: [Forms]
      summary: Count and add up the submissions that the caller may read
      parameters: [*name, {name: sum, in: query, description: A listed number, schema: *text}, {name: by, in: query, description: "A listed answer, a table's column, `month` or `submitter`", schema: *text}, *stageName, *statusIs, *q, *externalRef, *overdue, *mine, *answer, *submittedFrom, *submittedUntil, *endedFrom, *endedUntil, *period]
      responses: {"200": {description: The totals, content: {application/json: {schema: {type: object, properties: {count: *number, sum: &sum {type: [number, "null"]}, groups: {type: array, items: {type: object, properties: {value: {}, count: *number, sum: *sum}}}}}}}}, default: *problem}
  /campaigns:
    get: {operationId: listCampaigns, tags: [Forms], summary: The campaigns that the caller may follow, responses: *list}
    post:
      operationId: startCampaign
      tags: [Forms]
      summary: Ask each member of a group to file a form
      parameters: [*once]
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [form, group, due], properties: {form: *text, group: *text, except: *text, due: *day, remind_every: *text, repeat: {enum: [weekly, fortnightly, monthly, yearly]}}}}}}
      responses: {"201": &campaign {description: One round, content: {application/json: {schema: {type: object, properties: {id: *number, form: *text, group: *text, except: *maybe, due: *day, remind_every: *maybe, repeat: *maybe, round: *number, started_at: *text, ended: *flag, asked: &usernames {type: array, items: *text}, filed: *usernames, missing: *usernames, excused: *usernames}}}}}, default: *problem}
  /campaigns/{id}:
    get: {operationId: getCampaign, tags: [Forms], summary: Who has filed and who has not, parameters: [*id, {name: round, in: query, schema: *number}], responses: &ofCampaign {"200": *campaign, default: *problem}}
    delete: {operationId: endCampaign, tags: [Forms], summary: Stop asking and reminding, parameters: [*id], responses: *ofCampaign}
  /campaigns/{id}/excuses/{username}:
    put: {operationId: excusePerson, tags: [Forms], summary: Excuse a person from this round, parameters: [*id, *username], requestBody: {required: true, content: {application/json: {schema: {type: object, required: [reason], properties: {reason: *text}}}}}, responses: *ofCampaign}
    delete: {operationId: askPersonAgain, tags: [Forms], summary: Take an excuse back, parameters: [*id, *username], responses: *ofCampaign}
  /users/{username}/workload:
    get:
      operationId: getWorkload
      tags: [People]
      summary: How much waits on a person
      parameters: [*username]
      responses: {"200": {description: Their queue, content: {application/json: {schema: {type: object, properties: {username: *text, open: *number, overdue: *number}}}}}, default: *problem}
  /users/import:
    post:
      operationId: importUsers
      tags: [People]
      summary: Import a CSV or XLSX file, all of it or nothing
      parameters:
        - {name: preview, in: query, description: Changes nothing, schema: *flag}
        - {name: deactivate_missing, in: query, description: Deactivates the people whom the file leaves out, schema: *flag}
        - {name: mapping, in: query, description: "A saved mapping; by default the one saved for the file's headers", schema: *text}
        - {name: encoding, in: query, description: "For a text file that is not Unicode, such as windows-1250", schema: *text}
        - *once
      requestBody: {required: true, content: {application/octet-stream: {}}}
      responses: {"200": {description: What it came to, content: {application/json: {schema: {type: object, properties: {created: *number, updated: *number, unchanged: *number, deactivated: *number, seats: *number, missing: *number, kept_administrator: *maybe, new_groups: *texts, columns: {type: array, items: {type: object, properties: {header: *text, read_as: *text}}}, ignored_columns: *texts, skipped_rows: {type: array, items: *number}, guessed_encoding: *flag, mapping: *maybe}}}}}, default: *problem}
  /tables:
    get: {operationId: listTables, tags: [Forms], summary: List the lookup tables that you may edit, responses: *list}
  /tables/{name}:
    get: {operationId: getTable, tags: [Forms], summary: A lookup table as CSV, parameters: [*name], responses: {"200": {description: The table, content: {text/csv: {}}}, default: *problem}}
    put:
      operationId: putTable
      tags: [Forms]
      summary: Add or replace a lookup table with a CSV or XLSX file
      parameters:
        - *name
        - {name: preview, in: query, description: Changes nothing, schema: *flag}
        - {name: encoding, in: query, description: "For a text file that is not Unicode, such as windows-1250", schema: *text}
      requestBody: {required: true, content: {application/octet-stream: {}}}
      responses: {"200": {description: What changed, content: {application/json: {schema: {type: object, properties: {name: *text, rows: *number, columns: {type: array, items: {type: object, properties: {name: *text, header: *text, type: *text, has_empty_cells: *flag}}}, added: *number, changed: *number, removed: *number, unchanged: *number, dropped_columns: *texts, guessed_encoding: *flag}}}}}, default: *problem}
    delete: {operationId: deleteTable, tags: [Forms], summary: Remove a lookup table that no form uses, parameters: [*name], responses: *done}
  /import-mappings:
    get: {operationId: listImportMappings, tags: [People], summary: List the saved mappings for staff files, responses: *list}
  /import-mappings/{name}:
    put:
      operationId: putImportMapping
      tags: [People]
      summary: Save a mapping for staff files
      parameters: [*name]
      requestBody: {required: true, content: &mappingBody {application/json: {schema: {type: object, required: [columns], properties: {name: *text, columns: &textMap {type: object, additionalProperties: *text}, statuses: {type: object, additionalProperties: *flag}, encoding: *text}}}}}
      responses: {"200": {description: The mapping, content: *mappingBody}, default: *problem}
    delete: {operationId: deleteImportMapping, tags: [People], summary: Remove a saved mapping, parameters: [*name], responses: *done}
  /users/{username}/identity:
    delete: {operationId: disconnectIdentity, tags: [People], summary: Disconnect their single sign-on identity, parameters: [*username], responses: *done}
  /claim-mapping:
    get:
      operationId: getClaimMapping
      tags: [Site]
      summary: How sign-in claims become groups and attributes
      responses: &claimMapping
        "200": {description: The mapping, content: &claimBody {application/json: {schema: {type: object, properties: {groups: *textMap, only_mapped_groups: *flag, attributes: *textMap}}}}}
        default: *problem
    put: {operationId: putClaimMapping, tags: [Site], summary: Replace the mapping of sign-in claims, requestBody: {required: true, content: *claimBody}, responses: *claimMapping}
  /settings:
    get:
      operationId: getSettings
      tags: [Site]
      summary: The site's settings
      responses: &settings
        "200":
          description: The settings
          content: &settingsBody
            application/json:
              schema:
                type: object
                properties: {name: *text, time_zone: *text, weekend: *texts, holidays: *texts, require_second_factor: *flag, idle_minutes: *number, draft_days: *number, attributes: *texts, relationship_types: {type: array, items: {type: object, properties: {name: *text, reciprocal: *text}}}}
        default: *problem
    put: {operationId: putSettings, tags: [Site], summary: Change the settings that are sent, requestBody: {required: true, content: *settingsBody}, responses: *settings}
  /openapi.json:
    get: {operationId: getOpenApiDocument, tags: [Site], summary: This document, security: [], responses: {"200": {description: The document}}}
