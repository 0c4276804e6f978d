expense:
  __config__:
    form_label: Expense
    title_field: purpose
    form_stages:
      manager: {label: Manager review, initial_stage: true, method: relationship, target: manager, on_approve: finance, on_deny: denied, on_pushback: submitter}
      finance: {label: Finance check, method: group, target: finance, on_approve: approved, on_deny: denied, on_pushback: previous}
  purpose: {input_type: text, required: true}
  amount: {input_type: number, decimals: 2, required: true, validators: {gt: 0}}
  receipt: {input_type: file}
