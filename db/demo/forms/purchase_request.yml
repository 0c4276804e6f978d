purchase_request:
  __config__:
    form_label: Purchase request
    description: Ask before you order. The amount decides who is asked.
    department: finance
    title_field: item
    pipelines:
      finance: {label: Finance, department: finance}
      executive: {label: Executive, department: executives}
    form_stages:
      team_lead:
        label: Team lead
        badge_color: warning
        pipeline: finance
        initial_stage: true
        method: relationship
        target: manager
        due_in: 3bd
        timeout_action: escalate
        on_approve:
          - {when: amount <= 5000, to: approved}
          - {when: amount <= 20000, to: committee}
          - {to: management}
        on_deny: denied
        on_pushback: submitter
      committee:
        label: Spending committee
        badge_color: info
        pipeline: finance
        method: group
        target: committee
        strategy: quorum
        quorum_count: 2
        due_in: 5bd
        on_approve: approved
        on_deny: denied
        on_pushback: choose
      management:
        label: Two levels up
        pipeline: executive
        method: group
        target: team_leads
        strategy: hierarchy_up
        hierarchy_levels: 2
        in_order: true
        on_approve: finance_chief
        on_deny: denied
        on_pushback: choose
      finance_chief:
        label: Finance chief
        pipeline: executive
        action: sign
        statement: The company can afford this purchase.
        method: static
        target: carmen
        fallback: {method: static, target: victor}
        on_approve: approved
        on_deny: denied
        on_pushback: choose

  item: {input_type: text, field_label: What do you want to buy?, required: true}
  supplier: {input_type: text, required: true}
  quote: {input_type: url, field_label: Link to the quote}
  amount:
    input_type: number
    description: Without VAT. Above €5,000 the committee is asked too, and above €20,000 the executives instead.
    unit: €
    decimals: 2
    required: true
    validators: {gt: 0}
  needed_by: {input_type: date}
  budgeted: {input_type: bool_switch, field_label: It is in this year's budget}
  reason: {input_type: textarea, field_label: Why is it needed?, required: true}
