# The edges of routing: failing conditions, added stages, changes that reroute, and deadlines.
people:
  sam: {}
  mia: {relationships: {manager: [dan]}}
  dan: {}
  c1: {groups: [board]}
  c2: {groups: [board]}
  oli: {}
forms:
  ratio:
    __config__:
      form_stages:
        first: {initial_stage: true, method: static, target: mia, on_approve: [{when: 100 / parts > 5, to: second}, {to: approved}]}
        second: {method: static, target: dan, on_approve: approved}
    parts: {input_type: number, required: true}
  bad_start:
    __config__:
      form_stages:
        big: {initial_stage: 100 / parts > 5, method: static, target: dan, on_approve: approved}
        small: {initial_stage: true, method: static, target: mia, on_approve: approved}
    parts: {input_type: number, required: true}
  circle:
    __config__:
      form_stages:
        a: {initial_stage: true, when: n > 1, method: static, target: mia, on_approve: b, on_deny: denied}
        b: {when: n > 1, method: static, target: dan, on_approve: a}
    n: {input_type: number, required: true}
  spend:
    __config__:
      minor_fields: [amount, note]
      operations:
        hurry: {to: last, available_when: is_owner && stage == 'returned'}
      form_stages:
        first: {initial_stage: true, method: static, target: mia, on_approve: big, on_pushback: submitter}
        big: {when: amount > 1000, method: static, target: dan, on_approve: last}
        last: {method: group, target: board, strategy: consensus, editable: [amount], on_approve: approved, on_deny: denied, on_pushback: submitter}
    amount: {input_type: number, required: true}
    what: {input_type: text}
    note: {input_type: text}
  coding:
    __config__:
      form_stages:
        code: {initial_stage: true, action: submit, method: static, target: mia, on_approve: approved, on_deny: denied}
    account: {input_type: text, filled_at: code}
  weekdays:
    __config__:
      form_stages:
        slow: {initial_stage: true, method: static, target: mia, due_in: 5bd, timeout_action: escalate, on_approve: approved}
  lazy:
    __config__:
      form_stages:
        slow: {initial_stage: true, method: static, target: mia, due_in: 1d, timeout_action: auto_approve, on_approve: approved}
  late:
    __config__:
      form_stages:
        slow: {initial_stage: true, method: static, target: mia, due_in: 4h, on_approve: approved}
scenarios:
  - name: a route that fails blocks, and picks no branch
    steps:
      - {as: sam, do: create, form: ratio, data: {parts: 0}}
      - {as: mia, do: approve, expect: {status: blocked, stage: first, approved_by: [mia]}}
      - {as: admin, do: set_stage, to: second, comment: By hand, expect: {status: in_review, waiting_on: [dan], approved_by: [mia]}}
  - name: a start that fails blocks too, until the answer is mended
    steps:
      - {as: sam, do: create, form: bad_start, data: {parts: 0}, expect: {status: blocked, waiting_on: []}}
      - {as: admin, do: edit, data: {parts: 2}, expect: {status: in_review, stage: big}}
  - name: skipping in a circle blocks
    steps:
      - {as: sam, do: create, form: circle, data: {n: 0}, expect: {status: blocked, stage: a}}
      - {as: admin, do: set_stage, to: b, comment: Ask anyway, expect: {status: in_review, waiting_on: [dan]}}
  - name: a reviewer's change asks the votes already cast again
    steps:
      - {as: sam, do: create, form: spend, data: {amount: 100}}
      - {as: mia, do: approve, expect: {stage: last}}
      - {as: c1, do: approve, expect: {approved_by: [mia, c1]}}
      - {as: c2, do: approve, data: {amount: 90}, expect: {status: in_review, waiting_on: [c1], approved_by: [mia, c2]}}
      - {as: c1, do: approve, expect: {status: approved, data: {amount: 90}}}
  - name: a reviewer cannot raise the amount past a stage that was skipped
    steps:
      - {as: sam, do: create, form: spend, data: {amount: 100}}
      - {as: mia, do: approve}
      - {as: c1, do: deny, comment: No, data: {amount: 5000}, refused: data}
      - {as: c1, do: approve, data: {amount: 5000}, expect: {stage: first, approved_by: [], data: {amount: 5000}}}
  - name: nor can the submitter, through a minor field
    steps:
      - {as: sam, do: create, form: spend, data: {amount: 100}}
      - {as: mia, do: approve}
      - {as: c1, do: pushback, comment: Check the amount}
      - {as: sam, do: submit, data: {amount: 200}, expect: {stage: last, approved_by: [mia]}}
      - {as: c1, do: pushback, comment: Once more}
      - {as: sam, do: submit, data: {amount: 2000}, expect: {stage: first, approved_by: []}}
  - name: an edit while returned supersedes at once, and no button carries it past
    steps:
      - {as: sam, do: create, form: spend, data: {amount: 100, what: Pens}}
      - {as: mia, do: approve}
      - {as: c1, do: pushback, comment: What is it}
      - {as: sam, do: edit, data: {what: A yacht}, expect: {status: returned, approved_by: []}}
      - {as: sam, do: edit, data: {what: Pens}}
      - {as: sam, do: hurry, expect: {stage: first}}
  - name: an administrator's edit restarts the review
    steps:
      - {as: sam, do: create, form: spend, data: {amount: 100}}
      - {as: mia, do: approve}
      - {as: admin, do: edit, data: {what: Other}, expect: {stage: first, approved_by: []}}
  - name: added stages run in order, and rejoin the route
    steps:
      - {as: sam, do: create, form: spend, data: {amount: 2000}}
      - {as: mia, do: add_stages, stages: {big: {method: static, target: oli}}, refused: stages}
      - {as: mia, do: add_stages, stages: {mine: {method: self}}, refused: stages}
      - {as: mia, do: add_stages, stages: {out: {method: static, target: oli, on_approve: approved}}, refused: stages}
      - {as: mia, do: add_stages, stages: {who: {method: static, target: nobody}}, refused: stages}
      - {as: mia, do: add_stages, stages: {z: {method: static, target: oli, extra_fields: {code: 7}}, a: {method: group, target: board, strategy: quorum, quorum_count: 2}}}
      - {as: mia, do: approve, expect: {stage: z, extra_fields: {code: 7}, progress: 20}}
      - {as: oli, do: add_stages, stages: {m: {method: static, target: dan}}}
      - {as: oli, do: approve, expect: {stage: m}}
      - {as: dan, do: approve, expect: {stage: a}}
      - {as: c1, do: approve}
      - {as: c2, do: approve, expect: {stage: big}}
  - name: a pushback brings a stage, which runs after resubmission and can deny
    steps:
      - {as: sam, do: create, form: spend, data: {amount: 100}}
      - {as: mia, do: pushback, comment: Legal must see this, stages: {legal: {method: static, target: oli}}, expect: {status: returned}}
      - {as: sam, do: submit}
      - {as: mia, do: approve, expect: {stage: legal}}
      - {as: oli, do: deny, comment: Not lawful, expect: {status: denied}}
  - name: a submit stage must bring data
    steps:
      - {as: sam, do: create, form: coding, data: {}}
      - {as: mia, do: approve, refused: data}
      - {as: mia, do: approve, data: {account: '4100'}, expect: {status: approved, data: {account: '4100'}}}
  - name: deleting empties the queue, and restoring fills it
    steps:
      - {as: sam, do: create, form: late, data: {}}
      - {as: sam, do: delete, refused: true}
      - {as: admin, do: delete, expect: {waiting_on: [], deleted: true}}
      - {as: mia, do: approve, refused: true}
      - {as: sam, do: view, refused: true}
      - {as: admin, do: restore, expect: {waiting_on: [mia]}}
  - name: business days pass over the weekend and the holiday, and escalating restarts the clock
    steps:
      - {as: sam, do: create, form: weekdays, data: {}, expect: {due_at: '2027-03-09T09:00:00Z'}}
      - {wait: 7d, expect: {waiting_on: [mia]}}
      - {wait: 1d, expect: {waiting_on: [dan], due_at: '2027-03-16T09:00:00Z'}}
      - {wait: 7d, expect: {waiting_on: [dan], overdue: true, status: in_review}}
  - name: without a timeout action it is only overdue
    steps:
      - {as: sam, do: create, form: late, data: {}, expect: {overdue: false}}
      - {wait: 4h, expect: {overdue: true, waiting_on: [mia]}}
  - name: a deadline does not approve what is blocked
    steps:
      - {as: sam, do: create, form: lazy, data: {}}
      - {person: {username: mia, active: false}}
      - {wait: 2d, expect: {status: blocked}}
      - {person: {username: mia, active: true}}
      - {wait: 23h, expect: {status: in_review}}
      - {wait: 1h, expect: {status: approved, approved_by: []}}
