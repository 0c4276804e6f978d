equipment_request:
  __config__:
    form_label: Equipment request
    description: Ask for a laptop, a screen or anything else you need for your work.
    title_field: item
    form_stages:
      manager:
        label: Manager review
        initial_stage: true
        method: relationship # Or: group, static, field, self
        target: manager
        on_approve: approved
        on_deny: denied
        on_pushback: submitter

  item:
    input_type: text
    field_label: What do you need?
    required: true
  cost:
    input_type: number
    field_label: Estimated cost
    decimals: 2
    required: true
    validators: {gt: 0}
  reason:
    input_type: textarea
    field_label: Why do you need it?
