namespace Portolan.PostgreSql;

/// <summary>The queries that read the catalogue. Each ends in a WHERE clause, to which a filter can be added.</summary>
internal static class CatalogSql
{
    /// <summary>The default schema, whether the database's own collation sorts by code point, and whether ICU is there.</summary>
    public const string Database = """
        SELECT current_schema(),
          CASE coalesce(to_jsonb(d) ->> 'datlocprovider', 'c') WHEN 'c' THEN d.datcollate IN ('C', 'POSIX') WHEN 'b' THEN true ELSE false END,
          getdatabaseencoding() = 'UTF8' AND EXISTS (SELECT FROM pg_collation WHERE collname = 'und-x-icu')
        FROM pg_database d WHERE d.datname = current_database()
        """;

    // A type is looked up through two domains. Scalar subqueries stand in for joins, which would take longer to plan than to run.
    public const string Columns = """
        SELECT c.oid, n.nspname, c.relname, pg_table_is_visible(c.oid), c.relkind IN ('v', 'm'), c.relispartition,
          c.relkind IN ('r', 'p') AND NOT c.relhasrules, c.relrowsecurity,
          c.relhastriggers AND EXISTS (SELECT FROM pg_trigger g WHERE g.tgrelid = c.oid AND g.tgtype & 7 = 7),
          a.attname, format_type(a.atttypid, a.atttypmod), t.typname, format_type(t.oid, -1), greatest(a.atttypmod, d.typtypmod),
          t.typtype = 'c', CASE t.typcategory WHEN 'A' THEN (SELECT CASE e.typtype WHEN 'e' THEN 'text' ELSE e.typname END FROM pg_type e WHERE e.oid = t.typelem) END,
          CASE t.typtype WHEN 'e' THEN (SELECT coalesce(json_agg(l.enumlabel ORDER BY l.enumsortorder), '[]') FROM pg_enum l WHERE l.enumtypid = t.oid) END,
          a.attnotnull OR d.typnotnull, a.attidentity::text, a.attgenerated <> '',
          CASE WHEN a.atthasdef THEN (SELECT pg_get_expr(f.adbin, f.adrelid) FROM pg_attrdef f WHERE f.adrelid = c.oid AND f.adnum = a.attnum) END,
          o.collname, o.collnamespace::regnamespace::text, o.collisdeterministic,
          o.collname IN ('C', 'POSIX', 'ucs_basic') OR o.collprovider = 'b' OR (o.collprovider = 'c' AND o.collcollate IN ('C', 'POSIX')),
          CASE WHEN a.attidentity <> '' OR a.atthasdef THEN (
            SELECT json_build_array(format('%s.%I', q.relnamespace::regnamespace, q.relname), s.seqincrement, has_sequence_privilege(q.oid, 'USAGE, UPDATE'),
              has_sequence_privilege(q.oid, 'UPDATE') AND has_sequence_privilege(q.oid, 'USAGE, SELECT'))
            FROM pg_sequence s JOIN pg_class q ON q.oid = s.seqrelid
            WHERE s.seqrelid = CASE WHEN a.attidentity <> ''
              THEN (SELECT p.objid FROM pg_depend p WHERE p.refclassid = 'pg_class'::regclass AND p.refobjid = c.oid AND p.refobjsubid = a.attnum AND p.deptype = 'i' LIMIT 1)
              ELSE (SELECT p.refobjid FROM pg_attrdef f JOIN pg_depend p ON p.classid = 'pg_attrdef'::regclass AND p.objid = f.oid AND p.deptype = 'n'
                WHERE f.adrelid = c.oid AND f.adnum = a.attnum AND pg_get_expr(f.adbin, f.adrelid) LIKE 'nextval(''%''::regclass)' LIMIT 1) END) END
        FROM pg_class c
        JOIN pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
        JOIN pg_type d ON d.oid = a.atttypid
        JOIN pg_type t ON t.oid = CASE d.typtype WHEN 'd' THEN (SELECT CASE b.typtype WHEN 'd' THEN b.typbasetype ELSE b.oid END FROM pg_type b WHERE b.oid = d.typbasetype) ELSE d.oid END
        LEFT JOIN pg_collation o ON o.oid = a.attcollation
        WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND c.oid >= 16384 AND (c.relpersistence <> 't' OR c.relnamespace = pg_my_temp_schema())
        """;

    /// <summary>A row for each key column of each index.</summary>
    public const string Indexes = """
        SELECT c.oid, (SELECT x.relname FROM pg_class x WHERE x.oid = i.indexrelid), i.indisprimary, i.indisunique, i.indpred IS NOT NULL OR NOT i.indisvalid,
          EXISTS (SELECT FROM pg_constraint k WHERE k.conrelid = c.oid AND k.conindid = i.indexrelid AND k.contype IN ('u', 'x')),
          pg_get_indexdef(i.indexrelid), a.attname,
          CASE WHEN NOT pg_index_column_has_property(i.indexrelid, u.n::int, 'orderable') THEN 'it is not a B-tree'
            WHEN NOT a.attnotnull AND i.indoption[u.n - 1] IN (0, 3) THEN 'it has nulls last, and Portolan sorts them first' END
        FROM pg_index i
        JOIN pg_class c ON c.oid = i.indrelid
        CROSS JOIN unnest(i.indkey::int2[]) WITH ORDINALITY AS u(attnum, n)
        LEFT JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = u.attnum
        WHERE u.n <= i.indnkeyatts AND c.oid >= 16384
        """;

    /// <summary>A row for each column of each foreign key.</summary>
    public const string ForeignKeys = """
        SELECT c.oid, k.conname, k.confrelid, k.confdeltype::text,
          (SELECT a.attname FROM pg_attribute a WHERE a.attrelid = c.oid AND a.attnum = u.own),
          (SELECT a.attname FROM pg_attribute a WHERE a.attrelid = k.confrelid AND a.attnum = u.target)
        FROM pg_constraint k
        JOIN pg_class c ON c.oid = k.conrelid
        CROSS JOIN unnest(k.conkey, k.confkey) WITH ORDINALITY AS u(own, target, n)
        WHERE k.contype = 'f' AND k.conparentid = 0
        """;

    /// <summary>The names, as one list, of the foreign keys whose check can be put off and is not put off already.</summary>
    public const string Deferrable = """
        SELECT string_agg(format('%s.%I', connamespace::regnamespace, conname), ', ') FROM pg_constraint WHERE contype = 'f' AND condeferrable AND NOT condeferred
        """;
}
