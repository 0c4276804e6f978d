contract:
  __config__:
    form_label: Contract
    description: Have an agreement checked by legal, and signed by its sponsor and an executive.
    department: legal
    title_field: title
    form_stages:
      legal:
        label: Legal review
        badge_color: info
        initial_stage: true
        method: group
        target: legal
        comments_required: true
        on_approve: owner
        on_deny: denied
        on_pushback: submitter
      owner:
        label: Owner signs
        action: sign
        statement: I have read the final terms, and I answer for this contract.
        method: self
        on_approve: sponsor
      sponsor:
        label: Sponsor signs
        action: sign
        statement: My budget covers this contract for its whole term.
        method: field
        target: sponsor
        on_approve: executive
        on_deny: denied
        on_pushback: submitter
      executive:
        label: Executive signs
        action: sign
        statement: I sign this contract on behalf of Fjordline.
        method: static
        target: [victor, carmen]
        on_approve: signed
        on_deny: denied
        on_pushback: previous
      signed: {action: approved, label: Signed}

  agreement: {is_header: true, field_label: The agreement}
  title: {input_type: text, required: true}
  counterparty: {input_type: text, field_label: Other party, required: true}
  contact: {input_type: email, field_label: Their contact's email, required: true}
  value: {input_type: number, field_label: Value a year, unit: €, decimals: 2, required: true, validators: {ge: 0}}
  starts: {input_type: date, field_label: Start date, required: true}
  terms:
    input_type: checkbox
    field_label: Does it include any of these?
    options: [Personal data, Automatic renewal, Exclusivity]
  document: {input_type: file, field_label: The contract}
  signing: {is_header: true, field_label: Signing}
  sponsor:
    input_type: text
    links_to_user: true
    description: The person whose budget pays for it.
    required: true
  purchase:
    input_type: text
    field_label: Related purchase request
    links_to_form: purchase_request
    form_display_fields: [item, amount]
  signature: {input_type: signature, field_label: Your signature, required: true}
