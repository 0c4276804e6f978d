create trigger search_text_removed after delete on search_texts begin
  insert into search_index (search_index, rowid, body) values ('delete', old.submission_id, old.body);
end;

-- FTS5 otherwise keeps a removed word, beside a mark that hides it, until segments are merged.
insert into search_index (search_index) values ('optimize');
insert into search_index (search_index, rank) values ('secure-delete', 1);
