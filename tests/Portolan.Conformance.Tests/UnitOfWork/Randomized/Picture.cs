using System.Collections.Immutable;

namespace Portolan.Conformance.Tests.UnitOfWork.Randomized;

/// <summary>A plain model of the shop, which knows nothing of sessions. Each object has a name that it keeps for life.</summary>
internal sealed record Picture(ImmutableSortedDictionary<string, string> Emails, ImmutableSortedDictionary<string, OrderPicture> Orders)
{
    public static Picture Empty { get; } = new(ImmutableSortedDictionary<string, string>.Empty, ImmutableSortedDictionary<string, OrderPicture>.Empty);

    /// <summary>The error that saving this must give, if any.</summary>
    public Type? Fault =>
        Orders.Values.Any(o => o.Stops.Contains("\0")) ? typeof(InvalidEntityException)
        : Emails.Values.Distinct().Count() < Emails.Count ? typeof(DuplicateKeyException)
        : null;

    public static async Task<Picture> OfAsync(IEnumerable<Customer> customers, IEnumerable<Order> orders, bool withLabels)
    {
        var picture = Empty with { Emails = customers.ToImmutableSortedDictionary(c => c.Name, c => c.Email) };
        foreach (var order in orders)
        {
            picture = picture.With(order.Code, new(
                order.Customer is null ? null : (await order.Customer).Name,
                [.. order.Lines.Select(l => new LinePicture(l.Product, l.Quantity, [.. l.Remarks.Select(r => r.Text)]))],
                [.. order.Stops],
                withLabels ? [.. (await order.Labels).Select(l => l.Name)] : []));
        }

        return picture;
    }

    public Picture With(string code, OrderPicture order) => this with { Orders = Orders.SetItem(code, order) };

    public Picture Edit(string code, Func<OrderPicture, OrderPicture> edit) => With(code, edit(Orders[code]));

    public string Describe(bool withLabels) => string.Join('\n', Emails.Select(e => $"{e.Key} {e.Value}").Concat(Orders.Select(o => $"{o.Key} {o.Value.Describe(withLabels)}")));
}

internal sealed record OrderPicture(string? Customer, ImmutableList<LinePicture> Lines, ImmutableList<string> Stops, ImmutableSortedSet<string> Labels)
{
    public OrderPicture EditLine(int index, Func<LinePicture, LinePicture> edit) => this with { Lines = Lines.SetItem(index, edit(Lines[index])) };

    public string Describe(bool withLabels) =>
        $"for {Customer}: {string.Join(", ", Lines.Select(l => $"{l.Quantity} {l.Product} ({string.Join(' ', l.Remarks)})"))} via {string.Join(' ', Stops)} {(withLabels ? string.Join(' ', Labels) : "")}";
}

internal sealed record LinePicture(string Product, int Quantity, ImmutableList<string> Remarks);
