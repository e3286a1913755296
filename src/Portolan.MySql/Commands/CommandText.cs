using System.Data.Common;
using System.Text;
using MySqlConnector;

namespace Portolan.MySql;

/// <summary>
/// A statement as it is sent: with the settings that it needs, and with a parameter for each item of a list, since the server plans
/// a list that it can see far better than one that it has to unpack.
/// </summary>
internal sealed class CommandText
{
    private const string NoItems = "SELECT NULL FROM DUAL WHERE FALSE";

    private readonly SqlText _sql;
    private readonly MySqlDialect _dialect;
    private readonly string _text;
    private readonly (SqlToken Marker, int Slot)[] _lists;
    private readonly bool _isPositional;

    private CommandText(SqlText sql)
    {
        (_sql, _dialect) = (sql, (MySqlDialect)sql.Dialect);
        _text = WithSettings(sql, _dialect);
        var names = Enumerable.Range(0, sql.Parameters.Length).Where(i => IsSpread(sql.Parameters[i])).ToDictionary(i => Parameters.Name(i + 1)[1..]);
        _lists = names.Count == 0 ? [] :
        [
            .. SqlTokens.Of(_text, _dialect.Syntax)
                .Where(t => names.ContainsKey(t.Text) && _text[t.Start - 1] == '@').Select(t => (t, names[t.Text])),
        ];
        if (sql.Operation is not null && _lists.Length == 0 && WithoutNames(_text, sql.Parameters.Length, _dialect) is { } positional)
        {
            (_text, _isPositional) = (positional, true);
        }
    }

    public static CommandText Of(SqlText sql) => (CommandText)(sql.Prepared ??= new CommandText(sql));

    /// <summary>Adds the parameters, and gives the text that goes with them.</summary>
    public string Bind(DbParameterCollection parameters, ReadOnlySpan<Value> arguments)
    {
        var leastBytes = (long)_text.Length;
        for (var i = 0; i < _sql.Parameters.Length; i++)
        {
            var (slot, name) = (_sql.Parameters[i], _isPositional ? null : Parameters.Name(i + 1));
            var value = arguments[slot.Argument];
            leastBytes += Parameters.LeastBytes(value);
            if (!IsSpread(slot))
            {
                parameters.Add(new MySqlParameter(name, Parameters.Of(slot, value, _dialect)));
                continue;
            }

            for (var item = 0; item < value.List.Length; item++)
            {
                parameters.Add(new MySqlParameter($"{name}_{item}", Parameters.Of(value.List[item])));
            }
        }

        // The server's answer to such a statement is to drop the connection, which would pass for a fault worth trying again.
        return leastBytes > _dialect.Server.MaxPacket ? throw MySqlErrors.TooLarge(_sql.Operation is not (null or "SELECT"), _dialect.Server)
            : _lists.Length == 0 ? _text
            : Spread(arguments);
    }

    private static bool IsSpread(in SqlSlot slot) => slot.IsList && slot.Part != Parameters.AsJson;

    // The driver copies and hashes each name, twice. Parameters that stand once each, in order, need none.
    private static string? WithoutNames(string text, int count, MySqlDialect dialect)
    {
        var (result, at, number) = (new StringBuilder(), 0, 0);
        foreach (var token in SqlTokens.Of(text, dialect.Syntax).Where(t => t.Start > 0 && text[t.Start - 1] == '@'))
        {
            if (!Parameters.Name(++number).AsSpan(1).SequenceEqual(token.Text))
            {
                return null;
            }

            result.Append(text, at, token.Start - 1 - at).Append('?');
            at = token.End;
        }

        return number == count ? result.Append(text, at, text.Length - at).ToString() : null;
    }

    // Settings go with each statement, so a connection that belongs to someone else is left as it was.
    private static string WithSettings(SqlText sql, MySqlDialect dialect)
    {
        var (server, modes) = (dialect.Server, new List<string>());
        if (sql.Operation is not (null or "SELECT") && !server.Modes.Any(m => m is "STRICT_TRANS_TABLES" or "STRICT_ALL_TABLES"))
        {
            modes.Add("STRICT_ALL_TABLES");
        }

        if (sql.Operation == "INSERT" && sql.Parameters.Any(p => p.Target is { } column && dialect.Live.Find(column) is { IsIdentity: true }))
        {
            modes.Add("NO_AUTO_VALUE_ON_ZERO");
        }

        // The server does not always see that an expression is one of the group's keys.
        var wanted = server.Modes.Union(modes).Where(m => m != "ONLY_FULL_GROUP_BY" || sql.Operation is null || !sql.Text.Contains(" GROUP BY ", StringComparison.Ordinal)).ToList();
        List<string> settings = wanted.SequenceEqual(server.Modes) ? [] : [$"sql_mode = '{string.Join(',', wanted.Where(m => m != "ANSI"))}'"];
        if (sql.Operation is not null && dialect.HasZonedColumns)
        {
            settings.Add("time_zone = '+00:00'");
        }

        // MySQL moves a condition into a nested query by printing and parsing it, which in this mode doubles its backslashes.
        if (sql.Operation is not null && server is { IsMariaDb: false, EscapesBackslashes: false } && server.Version >= new Version(8, 0, 22))
        {
            settings.Add("optimizer_switch = 'derived_condition_pushdown=off'");
        }

        return settings.Count == 0 ? sql.Text
            : server.IsMariaDb ? $"SET STATEMENT {string.Join(", ", settings)} FOR {sql.Text}"
            : sql.Text.Insert(sql.Text.IndexOf(' ', StringComparison.Ordinal), $" /*+ {string.Join(' ', settings.Select(s => $"SET_VAR({s})"))} */");
    }

    private string Spread(ReadOnlySpan<Value> arguments)
    {
        var (text, at) = (new StringBuilder(), 0);
        foreach (var (marker, number) in _lists)
        {
            var slot = _sql.Parameters[number];
            var (count, form) = (arguments[slot.Argument].List.Length, slot.Target is null ? null : _dialect.Form(slot.Target));
            text.Append(_text, at, marker.Start - 1 - at).Append(count == 0 ? NoItems : "");
            for (var item = 0; item < count; item++)
            {
                var parameter = $"@{marker.Text}_{item}";
                text.Append(item == 0 ? "" : ", ").Append(form is null ? parameter : form.Seek(parameter));
            }

            at = marker.End;
        }

        return text.Append(_text, at, _text.Length - at).ToString();
    }
}
