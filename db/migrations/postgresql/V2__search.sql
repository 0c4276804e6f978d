create index search_index on search_texts using gin (array_to_tsvector(string_to_array(ltrim(body), ' ')));
