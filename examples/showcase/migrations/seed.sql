INSERT INTO teams (slug, name) VALUES ('acme', 'Acme');

INSERT INTO posts (channel, published, title, body) VALUES
('blog', '2026-10-06', 'One blog, three addresses',
 'The page you are reading comes from a module that has no idea where it lives.
The same code serves the news and each team''s blog. Every link on it is built from the mount that answered, so none of them leads astray.'),
('blog', '2026-10-20', 'A guard belongs to its whole area',
 'Ask for any page below the admin area, real or not, and a stranger gets the same answer.
Filters cover a scope whatever the order in which they were written, and that includes its unknown paths.'),
('blog', '2026-11-03', 'Text stays text: <b>, & and Ελλάδα',
 'Whatever an author types is escaped once, and only once.
Partials, slots and layouts pass finished markup to each other, so no template on this site has to vouch for a string.'),
('news', '2026-10-08', 'The site is open', 'A home page, a blog and a health check, to begin with.'),
('news', '2026-10-22', 'Teams get blogs of their own', 'One more mount, with the team''s name in its prefix.'),
('news', '2026-11-05', 'Comments arrive', 'Posts and teams can both be discussed, through a single module.'),
('news', '2026-11-19', 'The API reaches version 2', 'It adds paging and links. Version 1 carries on as it was.'),
('team:acme', '2026-10-27', 'Hello from Acme', 'This blog shows the posts of whichever team its address names.'),
('team:acme', '2026-11-10', 'What we are building', 'Anvils, mostly. Each one can be mounted anywhere.');

INSERT INTO comments (id, subject, parent, depth, written, body) VALUES
(1, 'post:1', NULL, 0, '2026-10-07', 'Do redirects follow the mount as well?'),
(2, 'post:1', 1, 1, '2026-10-07', 'They do. Send a comment, and watch the address.'),
(3, 'team:acme', NULL, 0, '2026-10-28', 'This is the same comments module, under a team.');
