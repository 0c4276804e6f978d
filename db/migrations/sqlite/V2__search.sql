create virtual table search_index using fts5 (
  body, content = 'search_texts', content_rowid = 'submission_id',
  tokenize = "ascii tokenchars '_'", detail = none, columnsize = 0
);

create virtual table search_index_words using fts5vocab (search_index, instance);

create trigger search_text_added after insert on search_texts begin
  insert into search_index (rowid, body) values (new.submission_id, new.body);
end;

create trigger search_text_changed after update on search_texts begin
  insert into search_index (search_index, rowid, body) values ('delete', old.submission_id, old.body);
  insert into search_index (rowid, body) values (new.submission_id, new.body);
end;
