proposal:
  __config__:
    form_label: Project proposal
    description: Put an idea to engineering and finance at once, with advice from legal.
    department: engineering
    title_field: name
    form_stages:
      assessment:
        initial_stage: true
        due_in: 10bd
        parallel:
          technical: {method: group, target: engineering}
          financial: {method: group, target: finance, strategy: round_robin}
          legal: {label: Legal advice, method: group, target: legal, required: false}
        on_approve: director
        on_deny: denied
        on_pushback: submitter
      director:
        label: Director's decision
        badge_color: warning
        method: group
        target: directors
        on_approve: approved
        on_deny: denied
        on_pushback: choose

  name: {input_type: text, field_label: Name of the project, required: true}
  problem: {input_type: textarea, field_label: What problem does it solve?, required: true}
  weeks: {input_type: number, field_label: Estimated effort, unit: weeks, decimals: 0, required: true, validators: {ge: 1}}
  quarter: {input_type: select, field_label: Earliest start, options: [First quarter, Second quarter, Third quarter, Fourth quarter], required: true}
