using System.Reflection;

namespace Portolan.Conformance.Tests.Differential;

/// <summary>One random query, with the answer that LINQ gives on the objects. Its number is its seed.</summary>
internal sealed class Trial
{
    private readonly Random _random;
    private readonly TermMaker _maker;
    private readonly List<Specimen> _all;
    private readonly List<string> _steps = [];
    private Func<DataSession, Query<Specimen>> _query = session => session.Query<Specimen>().ReadOnly();
    private List<Specimen> _rows;

    private Trial(Random random, List<Specimen> specimens)
    {
        (_random, _maker, _all, _rows) = (random, new TermMaker(random), specimens, [.. specimens.OrderBy(s => s.Id)]);
        for (var filters = random.Pick([0, 1, 1, 1, 1, 1, 1, 2]); filters > 0; filters--)
        {
            Filter(_maker.Condition(random.Next(4)));
        }

        (Expected, RunAsync) = random.Next(20) switch
        {
            < 6 => Rows(),
            < 8 => Count(),
            < 10 => Page(),
            < 13 => Slices(),
            < 15 => Generic<(object?, Runner)>(nameof(Projection), Readable(2)),
            15 => Generic<(object?, Runner)>(nameof(Distinct), Readable(1)),
            16 => Generic<(object?, Runner)>(nameof(Groups), Readable(1)),
            17 => Generic<(object?, Runner)>(nameof(Extremes), Readable(1)),
            18 => Totals(),
            _ => Satisfied(),
        };
    }

    public delegate Task<object?> Runner(DataSession session, CancellationToken cancellationToken);

    /// <summary>A value, or a list of values and lists.</summary>
    public object? Expected { get; }

    public Runner RunAsync { get; }

    /// <summary>Its filter keeps some rows and not all, so that it tells a right store from a wrong one.</summary>
    public bool IsSelective => _rows.Count > 0 && _rows.Count < _all.Count;

    public static Trial Numbered(int number, List<Specimen> specimens)
    {
        for (var random = new Random(number); ;)
        {
            try
            {
                return new Trial(random, specimens);
            }
            catch (Exception error) when (error is OverflowException or ArgumentOutOfRangeException)
            {
                // On some row a result lies beyond its type, so C# has no answer to compare with.
            }
        }
    }

    public override string ToString() => string.Join("\n    ", _steps);

    private static object[] Ids(IEnumerable<Specimen> rows) => [.. rows.Select(s => (object)s.Id)];

    private static object?[] Boxed<T>(IEnumerable<T> values) => [.. values.Select(v => (object?)v)];

    private TResult Generic<TResult>(string method, Term term, params object[] more) =>
        (TResult)typeof(Trial).GetMethod(method, BindingFlags.Instance | BindingFlags.NonPublic)!.MakeGenericMethod(term.Type)
            .Invoke(this, BindingFlags.DoNotWrapExceptions, null, [term, .. more], null)!;

    // A store may work a term out on rows that the filter drops, so it has to be defined on them all.
    private Term Defined(Term term)
    {
        _all.ForEach(s => term.Of(s));
        return term;
    }

    private Term Readable(int depth) => Defined(_maker.Any(depth).Lift());

    private void Filter(Term condition)
    {
        var (before, lambda) = (_query, Defined(condition).Lambda<bool>());
        _query = session => before(session).Where(lambda);
        _rows = _rows.FindAll(s => condition.Of(s) is true);
        _steps.Add($"Where({lambda})");
    }

    private void Sort(int least = 0)
    {
        var sorted = _rows.OrderBy(_ => 0);
        for (int i = 0, count = _random.Next(least, 4); i < count; i++)
        {
            var (term, descending) = (Defined(_maker.Any(_random.Pick([0, 0, 1, 2]))), _random.Next(2) == 0);
            _query = Generic<Func<DataSession, Query<Specimen>>>(nameof(SortedBy), term, i == 0, descending);
            sorted = sorted.CreateOrderedEnumerable(term.Of, Oracle.Order, descending);
            _steps.Add($"{(i == 0 ? "OrderBy" : "ThenBy")}{(descending ? "Descending" : "")}({term.Body})");
        }

        _rows = [.. sorted];
    }

    private Func<DataSession, Query<Specimen>> SortedBy<T>(Term term, bool isFirst, bool descending)
    {
        var (before, key) = (_query, term.Lambda<T>());
        return session => (isFirst, descending) switch
        {
            (true, false) => before(session).OrderBy(key),
            (true, true) => before(session).OrderByDescending(key),
            (false, false) => before(session).ThenBy(key),
            _ => before(session).ThenByDescending(key),
        };
    }

    private (object?, Runner) Rows()
    {
        Sort();
        var (skip, take) = (_random.Pick([0, 0, 0, 1, 7]), _random.Pick([0, 1, 10, 1000, 1000, int.MaxValue]));
        _steps.Add($"Skip({skip}).Take({take})");
        return (Ids(_rows.Skip(skip).Take(take)), async (session, ct) => Boxed(await _query(session).Skip(skip).Take(take).Select(s => s.Id).ToListAsync(ct)));
    }

    private (object?, Runner) Count()
    {
        _steps.Add("CountAsync(), AnyAsync()");
        return (new object[] { _rows.Count, _rows.Count > 0 }, async (session, ct) => new object[] { (int)await _query(session).CountAsync(ct), await _query(session).AnyAsync(ct) });
    }

    private (object?, Runner) Page()
    {
        Sort();
        var (number, size) = (_random.Next(1, 4), _random.Pick([1, 5, 20]));
        _steps.Add($"ToPageAsync({number}, {size})");
        return (new object[] { _rows.Count, Ids(_rows.Skip((number - 1) * size).Take(size)) }, async (session, ct) =>
            await _query(session).ToPageAsync(number, size, ct) is var page ? new object[] { (int)page.Total, Ids(page.Items) } : null);
    }

    private (object?, Runner) Slices()
    {
        Sort();
        var size = Math.Max(1, _rows.Count / _random.Next(1, 5));
        _steps.Add($"ToSliceAsync({size}), to the end");
        return (Ids(_rows), WalkAsync);

        async Task<object?> WalkAsync(DataSession session, CancellationToken ct)
        {
            var (ids, after) = (new List<int>(), (string?)null);
            do
            {
                var slice = await _query(session).Select(s => s.Id).ToSliceAsync(size, after, ct);
                ids.AddRange(slice.Items);
                after = slice.Next;
            }
            while (after is not null && ids.Count <= _all.Count);
            return Boxed(ids);
        }
    }

    private (object?, Runner) Projection<T>(Term term)
    {
        Sort(least: 1);
        _steps.Add($"Select({term.Body})");
        return (Boxed(_rows.Select(term.Of)), async (session, ct) => Boxed(await _query(session).Select(term.Lambda<T>()).ToListAsync(ct)));
    }

    private (object?, Runner) Distinct<T>(Term term)
    {
        _steps.Add($"Select({term.Body}).Distinct().OrderBy(v => v)");
        return (Boxed(_rows.Select(term.Of).Distinct().Order(Oracle.Order)),
            async (session, ct) => Boxed(await _query(session).Select(term.Lambda<T>()).Distinct().OrderBy(v => v).ToListAsync(ct)));
    }

    private (object?, Runner) Groups<T>(Term term)
    {
        _steps.Add($"GroupBy({term.Body}), with counts and sums");
        var groups = _rows.GroupBy(term.Of).OrderBy(g => g.Key, Oracle.Order).Select(g => new[] { g.Key, g.Count(), g.Sum(s => s.Price) });
        return (Boxed(groups), async (session, ct) => Boxed(
            (await _query(session).GroupBy(term.Lambda<T>()).Select(g => new { g.Key, Count = g.Count(), Total = g.Sum(s => s.Price) }).OrderBy(g => g.Key).ToListAsync(ct))
            .Select(g => new object?[] { g.Key, g.Count, g.Total })));
    }

    private (object?, Runner) Extremes<T>(Term term)
    {
        _steps.Add($"MinAsync({term.Body}), MaxAsync");
        return (new[] { _rows.Select(term.Of).Min(Oracle.Order), _rows.Select(term.Of).Max(Oracle.Order) },
            async (session, ct) => new object?[] { await _query(session).MinAsync(term.Lambda<T>(), ct), await _query(session).MaxAsync(term.Lambda<T>(), ct) });
    }

    private (object?, Runner) Totals()
    {
        var term = Defined(_maker.Read(typeof(decimal?), 1));
        _steps.Add($"SumAsync({term.Body}), AverageAsync");
        var values = _rows.Select(term.Of).OfType<decimal>().ToList();

        // The sum has to fit in whatever order it is added up.
        _ = values.Select(Math.Abs).Aggregate(0m, Oracle.Sum);
        return (new object?[] { values.Sum(), Oracle.Quotient(values.Sum(), values.Count) },
            async (session, ct) => new object?[] { await _query(session).SumAsync(term.Lambda<decimal?>(), ct), await _query(session).AverageAsync(term.Lambda<decimal?>(), ct) });
    }

    private (object?, Runner) Satisfied()
    {
        var condition = _maker.Condition(3);
        var spec = new Spec<Specimen>(condition.Lambda<bool>());
        _steps.Add($"IsSatisfiedBy({condition.Body})");
        return (Ids(_all.Where(s => condition.Of(s) is true)), (_, _) => Task.FromResult<object?>(Ids(_all.Where(spec.IsSatisfiedBy))));
    }
}
