-- A store of format version 3. Never change this file: every later release must open it.
PRAGMA page_size = 16384;
PRAGMA application_id = 1413763669;
PRAGMA user_version = 3;
CREATE TABLE state (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE record (id TEXT NOT NULL, source TEXT NOT NULL, type TEXT NOT NULL, modified TEXT NOT NULL, suppressed INTEGER NOT NULL, body BLOB NOT NULL, UNIQUE (id, source));
CREATE INDEX record_correction ON record (id) WHERE type = 'correction';
CREATE INDEX record_source ON record (source, type);
CREATE INDEX record_beside ON record (id) WHERE instr(id, '~');
CREATE TABLE deletion (id TEXT, source TEXT, modified TEXT NOT NULL, waiting INTEGER NOT NULL, PRIMARY KEY (id, source)) WITHOUT ROWID;
CREATE TABLE load (number INTEGER PRIMARY KEY AUTOINCREMENT, started TEXT NOT NULL);
CREATE TABLE set_aside (load INTEGER NOT NULL, file TEXT NOT NULL, position TEXT NOT NULL, record TEXT NOT NULL, cause TEXT NOT NULL, raw BLOB NOT NULL);
CREATE INDEX set_aside_load ON set_aside (load);
CREATE TABLE harvested (repository TEXT, name TEXT, id TEXT, gone INTEGER NOT NULL, source TEXT NOT NULL DEFAULT '', PRIMARY KEY (repository, name, id)) WITHOUT ROWID;
CREATE INDEX harvested_id ON harvested (id);
CREATE TABLE source (name TEXT PRIMARY KEY, loaded TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE redirect (id TEXT PRIMARY KEY, record TEXT NOT NULL) WITHOUT ROWID;
CREATE INDEX redirect_record ON redirect (record);
CREATE TABLE copy (record TEXT, source TEXT, item TEXT, library TEXT NOT NULL, barcode TEXT NOT NULL, stated TEXT NOT NULL, PRIMARY KEY (record, source, item)) WITHOUT ROWID;
CREATE INDEX copy_barcode ON copy (upper(ltrim(barcode, '0'))) WHERE barcode != '';
CREATE TABLE status (source TEXT, library TEXT, name TEXT, word TEXT, as_of TEXT NOT NULL, PRIMARY KEY (source, library, name)) WITHOUT ROWID;
INSERT INTO record VALUES
('t:1', '', 'manifestation', '20200101090000', 0, CAST('{"id":"t:1","type":"manifestation","label":"こころ","reading":"ココロ","romanized":"Kokoro","variants":[{"value":"心","reading":"ココロ","romanized":"Kokoro","kind":"variant"}],"identifiers":[{"scheme":"isbn","value":"9784000000001","qualifier":"文庫","invalid":true}],"subtitle":{"value":"先生の遺書"},"volume":"上","part":{"value":"先生と私"},"responsibility":"夏目漱石 著","edition":"改版","numbering":"1号","publications":[{"place":"東京","name":"見本書店","date":"1914","reading":"ミホン ショテン","kind":"distribution"}],"year":1914,"year_end":1915,"issuance":"multipart","frequency":"不定期","reproduction":true,"content_types":["テキスト"],"media_types":["機器不用"],"carrier_types":["冊子"],"extent":"426p","size":"23cm","languages":["jpn"],"original_languages":["eng"],"audience":"一般","thesis":"博士論文","summary":"要約","scale":"1:1","duration":"10分","urls":["https://library.example/1"],"notes":[{"value":"要確認","label":"注記","staff":true}],"links":[{"target":{"id":"t:p","type":"person","label":"夏目, 漱石","reading":"ナツメ, ソウセキ","romanized":"Natsume, Soseki","variants":[{"value":"漱石"}],"born":"1867","died":"1916"},"element":"44.1.1","designators":["著者"]},{"target":{"type":"work","label":"小説篇","creator":{"type":"corporate_body","label":"見本書店"},"parent":{"type":"work","label":"見本文庫"},"numbering":"2"},"element":"43.1","designators":["シリーズ"],"numbering":"7"},{"target":{"type":"subject","label":"913.6","scheme":"ndc9"},"element":"45","designators":["分類"]},{"target":{"method":"structured","label":"三四郎","identifiers":[{"scheme":"jpno","value":"00000001"}],"responsibility":"夏目漱石 著","description":"1909","url":"https://library.example/2"},"element":"43.3","designators":["異版"],"explanation":"説明","source":"奥付","note":"職員用","inferred":"見本の理由"}],"items":[{"id":"t:1:item:1","type":"item","holding":{"library":"見本図書館","location":"書庫","call_number":"913.6/ナ","volume":"上","barcode":"0001","availability":"貸出可"},"provenance":"寄贈"}],"modified":"20200101090000","source":{"format":"marc21","text":"245 00 $aこころ"}}' AS BLOB)),
('t:3', '', 'manifestation', '', 0, CAST('{"id":"t:3","type":"manifestation","label":"それから"}' AS BLOB)),
('t:p', '', 'person', '', 0, CAST('{"id":"t:p","type":"person","label":"夏目, 漱石","born":"1867","died":"1916","sources":["奥付"]}' AS BLOB)),
('t:q', '', 'person', '', 0, CAST('{"id":"t:q","type":"person","label":"夏目, 金之助"}' AS BLOB)),
('t:s', '', 'subject', '', 0, CAST('{"id":"t:s","type":"subject","label":"日本文学","scheme":"ndc9","notation":"910"}' AS BLOB)),
('t:w', '', 'work', '', 0, CAST('{"id":"t:w","type":"work","label":"見本叢書","series":true}' AS BLOB)),
('correction:299cca88fe82af3d', '', 'correction', '', 0, CAST('{"id":"correction:299cca88fe82af3d","type":"correction","action":"merge","ids":["t:p","t:q"],"note":"本名"}' AS BLOB)),
('correction:c20e240943f6384e', '', 'correction', '', 0, CAST('{"id":"correction:c20e240943f6384e","type":"correction","action":"never_merge","ids":["t:1","t:3"]}' AS BLOB)),
('correction:baaf194f7202cab3', '', 'correction', '20200102', 0, CAST('{"id":"correction:baaf194f7202cab3","type":"correction","action":"link","ids":["t:1","t:3"],"label":"三四郎","modified":"20200102"}' AS BLOB)),
('east:1', 'east', 'manifestation', '', 0, CAST('{"id":"east:1","type":"manifestation","label":"雁","identifiers":[{"scheme":"isbn","value":"9784101020013"}],"items":[{"id":"east:1:copy:E1","type":"item","holding":{"library":"east館","barcode":"E1","availability":"在架","acquired":"2020-04-01"},"source_name":"east"}],"local":{"grade":["高学年"]},"source_name":"east"}' AS BLOB)),
('west:1', 'west', 'manifestation', '', 0, CAST('{"id":"west:1","type":"manifestation","label":"雁","identifiers":[{"scheme":"isbn","value":"9784101020013"}],"items":[{"id":"west:1:copy:W1","type":"item","holding":{"library":"west館","barcode":"W1","availability":"在架","acquired":"2020-04-01"},"source_name":"west"}],"local":{"grade":["高学年"]},"source_name":"west"}' AS BLOB)),
('west:2', 'west', 'manifestation', '', 1, CAST('{"id":"west:2","type":"manifestation","label":"非公開","identifiers":[{"scheme":"isbn","value":"9784101020013"}],"items":[{"id":"west:2:copy:W2","type":"item","holding":{"library":"west館","barcode":"W2","availability":"在架","acquired":"2020-04-01"},"source_name":"west"}],"local":{"grade":["高学年"]},"suppressed":true,"source_name":"west"}' AS BLOB));
INSERT INTO copy VALUES ('t:1', '', 't:1:item:1', '見本図書館', '0001', '貸出可'), ('east:1', 'east', 'east:1:copy:E1', 'east館', 'E1', '在架'), ('west:1', 'west', 'west:1:copy:W1', 'west館', 'W1', '在架'), ('west:2', 'west', 'west:2:copy:W2', 'west館', 'W2', '在架');
INSERT INTO status VALUES ('east', 'east館', 'E1', NULL, '2026-01-01T00:00:00+00:00'), ('west', 'west館', 'W1', '貸出中', '2026-01-02T00:00:00+00:00');
INSERT INTO source VALUES ('', '2026-01-01T00:00:00+00:00'), ('east', '2026-01-01T00:00:00+00:00'), ('west', '2026-01-02T00:00:00+00:00');
INSERT INTO redirect VALUES ('north:1', 'east:1');
INSERT INTO deletion VALUES ('t:2', '', '20210101', 0), ('t:4', '', '', 1);
INSERT INTO load VALUES (1, '2026-01-01T00:00:00+00:00');
INSERT INTO set_aside VALUES (1, 'a.jsonl', 'line 5', '', 'not JSON', CAST('{broken' AS BLOB));
INSERT INTO harvested VALUES ('oai:de004a2fbb42a4ca', 'oai:test:3', 't:3', 0, '');
INSERT INTO state VALUES ('harvest:3a1e758084249077', '{"start":"2020-03-01T00:00:00Z","token":"","reaches":null,"last":false,"until":null,"firsts":["2020-01-01T00:00:00Z"]}');
-- What linking derived is never migrated: a later release finds it in a shape that is not its own.
INSERT INTO state VALUES ('fingerprint', 'of another release'), ('link', 'changed'), ('index', 'gone'), ('index_seal', 'gone');
CREATE TABLE node (id TEXT);
INSERT INTO node VALUES ('t:1');
