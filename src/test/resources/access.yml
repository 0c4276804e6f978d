# Who gets past each route, for the submitter's own submission, file, account and token.
routes:
  anyone:
    - POST /api/form/request_unregistered/{name}
    - GET /health
    - GET /logo
    - GET /api/v1/openapi.json
    - GET /.well-known/jwks.json
    - GET /.well-known/seal.pem
    - GET /badge-color/{rgb}
    - GET /static/<file>
    - GET /webjars/<file>
    - GET /sign-in
    - POST /sign-in
    - POST /sign-out
    - GET /forgotten-password
    - POST /forgotten-password
    - GET /link/{secret}
    - POST /link/{secret}
  guest:
    - GET /public/{name}
    - POST /public/{name}
    - GET /public/{name}/submissions/{id}
    - POST /public/{name}/submissions/{id}
    - GET /public/{name}/submissions/{id}/edit
    - GET /public/{name}/submissions/{id}/pdf
    - GET /public/{name}/attachments/{file}
    - POST /public/{name}/attachments
    - GET /guest/{id}/{secret}
    - POST /guest/{id}/{secret}
    - GET /guest/{id}/{secret}/attachments/{file}
    - POST /guest/{id}/{secret}/attachments
  outsider synchroniser reviewer submitter administrator:
    - POST /api/form/create/{name}
    - GET /api/form/read_all_needing_action
    - GET /account/passkeys
    - POST /account/passkeys
    - POST /account/passkeys/{id}/remove
    - GET /account/sessions
    - POST /account/sessions/{id}/end
    - GET /
    - GET /queue
    - GET /queue/selection
    - POST /queue/selection
    - GET /my-submissions
    - GET /submissions
    - GET /export
    - GET /views
    - POST /views
    - GET /views/new
    - POST /views/new
    - GET /calendar
    - GET /selection
    - POST /selection
    - GET /campaigns
    - GET /api/v1/campaigns
    - GET /api/v1/forms/{name}/totals
    - POST /api/v1/submissions/actions
    - GET /suggest/people
    - GET /suggest/submissions/{form}
    - GET /forms/{name}/new
    - POST /forms/{name}/new
    - POST /attachments
    - GET /api-docs
    - GET /account
    - POST /account/preferences
    - POST /account/away
    - POST /account/password
    - POST /account/tokens
    - POST /account/sessions
    - GET /account/second-factor
    - POST /account/second-factor
    - GET /api/v1/forms
    - GET /api/v1/forms/{name}
    - GET /api/v1/forms/{name}/export
    - GET /api/v1/submissions
    - POST /api/v1/submissions
    - GET /api/v1/queue
    - POST /api/v1/queue/approvals
    - POST /api/v1/attachments
  reviewer submitter administrator:
    - GET /api/form/read_one/{name}/{document}
    - GET /api/form/read_history/{name}/{document}
    - GET /api/form/export/{name}/{document}
    - GET /api/form/get_linked_refs/{name}/{document}
    - GET /api/validate/signatures/{name}/{document}
    - GET /api/form/search
    - GET /api/form/read_all/{name}
    - GET /api/form/search/{name}
    - GET /api/form/export_excel/{name}
    - GET /submissions/{id}
    - POST /submissions/{id}
    - GET /submissions/{id}/edit
    - GET /submissions/{id}/signatures
    - GET /submissions/{id}/evidence
    - GET /submissions/{id}/pdf
    - GET /attachments/{id}
    - GET /api/v1/submissions/{id}
    - POST /api/v1/submissions/{id}/actions
    - GET /api/v1/submissions/{id}/journal
    - GET /api/v1/submissions/{id}/signatures
    - GET /api/v1/submissions/{id}/signatures/{seq}
    - GET /api/v1/submissions/{id}/evidence
    - GET /api/v1/submissions/{id}/pdf
    - GET /api/v1/attachments/{id}
  submitter administrator:
    - GET /api/v1/users/{username}
    - GET /api/v1/users/{username}/workload
    - PUT /api/v1/users/{username}/away
    - DELETE /api/v1/users/{username}/away
    - GET /api/v1/users/{username}/preferences
    - PUT /api/v1/users/{username}/preferences
    - GET /api/v1/users/{username}/tokens
    - POST /api/v1/users/{username}/tokens
    - DELETE /api/v1/users/{username}/tokens/{id}
  reviewer:
    - PATCH /api/form/sign/{name}/{document}/{action}
  submitter:
    - POST /account/tokens/{id}/revoke
  administrator:
    - PATCH /api/form/update/{name}/{document}
    - PATCH /api/form/restore/{name}/{document}
    - DELETE /api/form/delete/{name}/{document}
    - GET /admin/audit/export
    - GET /api/v1/audit/export
    - GET /admin/holds
    - GET /admin/records
    - POST /admin/records
    - POST /admin/records/export
    - GET /submissions/{id}/retention
    - POST /submissions/{id}/retention
    - POST /api/v1/submissions/{id}/erasure
    - GET /api/v1/submissions/{id}/hold
    - PUT /api/v1/submissions/{id}/hold
    - DELETE /api/v1/submissions/{id}/hold
    - POST /api/v1/users/{username}/export
    - POST /api/v1/users/{username}/erasure
    - GET /new-campaign
    - POST /new-campaign
    - GET /campaigns/{id}
    - POST /campaigns/{id}
    - GET /campaigns/{id}/missing
    - POST /api/v1/campaigns
    - GET /api/v1/campaigns/{id}
    - DELETE /api/v1/campaigns/{id}
    - PUT /api/v1/campaigns/{id}/excuses/{username}
    - DELETE /api/v1/campaigns/{id}/excuses/{username}
    - POST /submissions/{id}/edit
    - GET /insights
    - GET /design
    - GET /design/new
    - POST /design/new
    - GET /design/pdf
    - POST /design/pdf
    - GET /design/pdf/{sha256}/{page}
    - POST /api/v1/forms/from-pdf
    - GET /design/builder
    - POST /design/builder
    - GET /design/editor
    - POST /design/editor
    - POST /design/dry-run
    - GET /design/forms/{name}/versions
    - GET /design/forms/{name}/versions/{version}
    - GET /admin/blocked
    - GET /admin/audit
    - GET /admin/keys
    - POST /admin/keys
    - GET /admin/settings
    - POST /admin/settings
    - GET /admin/import-people
    - POST /admin/import-people
    - GET /admin/deliveries
    - POST /admin/deliveries
    - GET /admin/mail-templates
    - GET /admin/mail-template
    - POST /admin/mail-template
    - GET /admin/forms/{name}/migrate
    - POST /admin/forms/{name}/migrate
    - GET /admin/people
    - GET /admin/new-person
    - POST /admin/new-person
    - GET /admin/people/{username}
    - POST /admin/people/{username}
    - POST /admin/people/{username}/link
    - POST /admin/people/{username}/tokens
    - POST /admin/people/{username}/tokens/{id}/revoke
    - POST /admin/people/{username}/second-factor
    - POST /admin/people/{username}/sessions
    - POST /admin/people/{username}/reassign
    - GET /admin/groups
    - GET /admin/new-group
    - POST /admin/new-group
    - GET /admin/groups/{name}
    - POST /admin/groups/{name}
    - POST /api/v1/forms
    - POST /api/v1/forms/{name}/migrations
    - GET /api/v1/forms/{name}/statistics
    - GET /api/v1/insights
    - GET /api/v1/blocked
    - GET /api/v1/audit
    - GET /api/v1/settings
    - PUT /api/v1/settings
    - GET /api/v1/users
    - POST /api/v1/users/import
    - PUT /api/v1/users/{username}
    - POST /api/v1/users/{username}/reassign
    - POST /api/v1/users/{username}/invitation
    - GET /api/v1/groups
    - GET /api/v1/groups/{name}
    - PUT /api/v1/groups/{name}
    - GET /api/v1/deliveries
    - POST /api/v1/deliveries/{id}/retry
    - POST /api/v1/test-mail
    - GET /api/v1/mail-templates
    - PUT /api/v1/mail-templates/{name}
    - POST /admin/import-people/forget
    - GET /admin/single-sign-on
    - POST /admin/single-sign-on
    - POST /admin/single-sign-on/disconnect
    - POST /admin/people/{username}/disconnect
    - GET /api/v1/import-mappings
    - GET /api/v1/tables
    - GET /api/v1/tables/{name}
    - PUT /api/v1/tables/{name}
    - DELETE /api/v1/tables/{name}
    - GET /tables
    - GET /tables/{name}
    - GET /tables/{name}/download
    - POST /tables/{name}/delete
    - GET /tables/{name}/row
    - POST /tables/{name}/row
    - GET /import-table
    - POST /import-table
    - PUT /api/v1/import-mappings/{name}
    - DELETE /api/v1/import-mappings/{name}
    - GET /api/v1/claim-mapping
    - PUT /api/v1/claim-mapping
    - DELETE /api/v1/users/{username}/identity
  synchroniser administrator:
    - GET /scim/v2/Users
    - POST /scim/v2/Users
    - GET /scim/v2/Users/{id}
    - PUT /scim/v2/Users/{id}
    - PATCH /scim/v2/Users/{id}
    - DELETE /scim/v2/Users/{id}
    - GET /scim/v2/Groups
    - POST /scim/v2/Groups
    - GET /scim/v2/Groups/{id}
    - PUT /scim/v2/Groups/{id}
    - PATCH /scim/v2/Groups/{id}
    - DELETE /scim/v2/Groups/{id}
    - GET /scim/v2/ServiceProviderConfig
    - GET /scim/v2/ResourceTypes
    - GET /scim/v2/ResourceTypes/{id}
    - GET /scim/v2/Schemas
    - GET /scim/v2/Schemas/{id}
  # One takes a token of its own, and the other exists only in the demo.
  none:
    - GET /metrics
    - GET /mailbox
    # The guest's submission is in review, where nobody may edit it.
    - POST /public/{name}/submissions/{id}/edit
# What makes a request good enough to reach its access check.
bodies:
  POST /api/v1/submissions: {form: expense}
  POST /api/v1/submissions/{id}/actions: {action: comment, comment: Hello}
  POST /api/v1/forms/{name}/migrations: {stage: finance}
  POST /api/v1/test-mail: {to: a@example.org}
  POST /api/v1/users/{username}/reassign: {to: mia}
  PUT /api/v1/users/{username}/away: {from: 2030-01-01, until: 2030-01-02}
  POST /submissions/{id}: {action: comment, comment: Hello}
  POST /sign-in: {login: oli, login_password: correct horse battery}
  POST /submissions/{id}/edit: {op: show}
  POST /public/{name}/submissions/{id}: {op: show}
  POST /guest/{id}/{secret}: {op: show}
  POST /admin/import-people/forget: {name: expense}
  POST /api/v1/campaigns: {form: expense, group: finance, due: 2030-01-01}
  POST /new-campaign: {form: expense, group: finance, due: 2030-01-01}
  POST /api/form/create/{name}: {purpose: Train, amount: 1}
  PATCH /api/form/update/{name}/{document}: {purpose: Bus}
  POST /api/form/request_unregistered/{name}: {email: lee@example.com}
