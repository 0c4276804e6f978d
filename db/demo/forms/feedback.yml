feedback:
  __config__:
    form_label: Office feedback
    description: Tell us what would make the office better. Nobody has to approve it.
    department: people_team
    title_field: subject

  subject: {input_type: text, required: true}
  details: {input_type: textarea}
  reply_to: {input_type: immutable_context, context_field: user.email}
