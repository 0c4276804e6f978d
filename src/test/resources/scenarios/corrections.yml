people:
  sam: {}
  mia: {}
  lex: {}
  b1: {groups: [board]}
  b2: {groups: [board]}
  b3: {groups: [board]}
forms:
  motion: &motion
    __config__:
      minor_fields: [note]
      operations:
        edit: {available_when: is_owner}
        finish: {to: done, available_when: "is_owner && stage != 'board'"}
      form_stages:
        board: {initial_stage: true, method: group, target: board, strategy: quorum, quorum_count: 2, on_approve: extra, on_pushback: submitter}
        extra: {when: cost > 100, method: static, target: lex, on_approve: chair}
        chair: {method: static, target: mia, due_in: 1d, editable: [kind], on_approve: done, on_pushback: previous}
        done: {}
    cost: {input_type: number, required: true}
    kind: {input_type: radio, options: [a, b]}
    why: {required: true, visible_when: kind == 'b'}
    note: {}
  split:
    __config__:
      form_stages:
        both:
          initial_stage: true
          parallel:
            first: {method: group, target: board, strategy: quorum, quorum_count: 1}
            second: {method: static, target: [b1, lex], strategy: consensus}
          on_approve: approved
scenarios:
  - name: unsigning reopens the seats that closing cancelled, and keeps the other votes
    steps:
      - {as: sam, do: create, form: motion, data: {cost: 5}}
      - {as: b1, do: approve}
      - {as: b2, do: approve, expect: {stage: chair}}
      - {as: b3, do: unsign, refused: true}
      - {as: b1, do: unsign, expect: {stage: board, waiting_on: [b1, b3], approved_by: [b2], due_at: null}}
      - {as: mia, do: approve, refused: true}
      - {as: b2, do: approve, refused: true}
      - {as: b3, do: approve, expect: {stage: chair, approved_by: [b2, b3]}}
      - {as: mia, do: approve, expect: {status: completed}}
      - {as: mia, do: unsign, refused: true}
  - name: unsigning ends a block at the later stage
    steps:
      - {as: sam, do: create, form: motion, data: {cost: 500}}
      - {person: {username: lex, active: false}}
      - {as: b1, do: approve}
      - {as: b2, do: approve, expect: {status: blocked}}
      - {as: b2, do: unsign, expect: {status: in_review, waiting_on: [b2, b3]}}
  - name: unsigning cannot undo an administrator's act or a pushback
    steps:
      - {as: sam, do: create, form: motion, data: {cost: 5}}
      - {as: b1, do: approve}
      - {as: admin, do: set_stage, to: chair, comment: Urgent}
      - {as: b1, do: unsign, refused: true}
      - {as: sam, do: create, form: motion, data: {cost: 5}}
      - {as: b1, do: approve}
      - {as: b2, do: pushback, comment: Why}
      - {as: b1, do: unsign, refused: true}
  - name: unsigning names its track
    steps:
      - {as: sam, do: create, form: split}
      - {as: b1, do: approve, track: first}
      - {as: b1, do: approve, track: second, expect: {waiting_on: [lex]}}
      - {as: b1, do: unsign, refused: track}
      - {as: b1, do: unsign, track: second, expect: {waiting_on: [b1, lex], approved_by: [b1]}}
      - {as: b1, do: unsign, expect: {waiting_on: [b1, b2, b3, lex], approved_by: []}}
  - name: data that the new version cannot hold refuses the move by field
    steps:
      - {as: sam, do: create, form: motion, data: {cost: 5.25, kind: a, note: Soon}}
      - {as: admin, do: migrate, comment: Already newest, refused: true}
      - {publish: {motion: {<<: *motion, note: {input_type: date}}}}
      - {as: admin, do: migrate, comment: Go, refused: note}
      - {publish: {motion: {<<: *motion, cost: {input_type: number, decimals: 0}}}}
      - {as: admin, do: migrate, comment: Go, refused: cost}
      - {publish: {motion: {<<: *motion, kind: {input_type: radio, options: [b, c]}}}}
      - {as: admin, do: migrate, comment: Go, refused: kind}
      - {publish: {motion: {<<: *motion, note: {visible_when: cost > 9}}}}
      - {as: admin, do: migrate, comment: Go, refused: note}
      - {publish: {motion: {cost: {input_type: number}, kind: {}}}}
      - {as: admin, do: migrate, to: returned, comment: Go, refused: note}
      - {publish: {motion: {<<: *motion, owner: {required: true}}}}
      - {as: admin, do: migrate, comment: Go, refused: owner}
      - {as: admin, do: migrate, to: returned, refused: comment}
      - {as: admin, do: migrate, to: returned, comment: Add an owner, expect: {status: returned, form_version: 7, data: {cost: 5.25, kind: a, note: Soon}}}
      - {as: sam, do: submit, data: {owner: Me}, expect: {stage: board}}
  - name: migrating enters the stage afresh, and approvals at others stand
    steps:
      - {as: sam, do: create, form: motion, data: {cost: 5}}
      - {as: b1, do: approve}
      - {publish: {motion: {<<: *motion, twice: {input_type: number, calculate: cost * 2}}}}
      - {as: admin, do: migrate, comment: Go, expect: {approved_by: [], waiting_on: [b1, b2, b3], data: {twice: 10}}}
      - {as: b1, do: approve}
      - {as: b2, do: approve}
      - {publish: {motion: {<<: *motion, twice: {input_type: number, calculate: cost + cost}}}}
      - {as: admin, do: migrate, comment: Go, expect: {stage: chair, approved_by: [b1, b2]}}
      - {as: b2, do: unsign, refused: true}
  - name: migrating carries no edited answers past the stages that have not seen them
    steps:
      - {as: sam, do: create, form: motion, data: {cost: 5}}
      - {as: b1, do: pushback, comment: Why}
      - {as: sam, do: edit, data: {cost: 900}}
      - {publish: {motion: {<<: *motion, more: {}}}}
      - {as: admin, do: migrate, comment: Go, expect: {status: returned}}
      - {as: sam, do: finish, expect: {stage: board}}
  - name: a completed submission that is edited is reviewed again, and a withdrawn one stays so
    steps:
      - {as: sam, do: create, form: motion, data: {cost: 5}}
      - {as: b1, do: approve}
      - {as: b2, do: approve}
      - {as: mia, do: approve, data: {kind: b}, refused: data}
      - {as: mia, do: approve, expect: {status: completed}}
      - {as: sam, do: edit, data: {cost: 9999}, expect: {stage: board, approved_by: []}}
      - {as: sam, do: withdraw}
      - {as: sam, do: edit, data: {cost: 1}, refused: true}
      - {as: sam, do: finish, refused: true}
