namespace Portolan.Conformance.Tests.UnitOfWork.Randomized;

/// <summary>Makes each random edit twice: to the objects of a session, and to a picture of them.</summary>
internal sealed class RandomEditor(DataSession session, Random random, List<Label> labels)
{
    private readonly Dictionary<string, object> _objects = [];
    private int _names;

    public Picture Picture { get; set; } = Picture.Empty;

    public IEnumerable<Customer> Customers => Picture.Emails.Keys.Select(name => (Customer)_objects[name]);

    public IEnumerable<Order> Orders => Picture.Orders.Keys.Select(code => (Order)_objects[code]);

    /// <summary>Forgets the objects, and takes them as the session reads them now.</summary>
    public async Task ReadAgainAsync()
    {
        session.Clear();
        labels.Clear();
        labels.AddRange(await session.Query<Label>().OrderBy(l => l.Id).ToListAsync());
        (await session.Query<Customer>().ToListAsync()).ForEach(c => _objects[c.Name] = c);
        (await session.Query<Order>().ToListAsync()).ForEach(o => _objects[o.Code] = o);
    }

    public async Task EditAsync()
    {
        var (order, customer) = (Pick([.. Orders]), Pick([.. Customers]));
        switch (random.Next(20))
        {
            case var n when n == 0 || customer is null:
                AddCustomer(Name() + "@example.org");
                break;
            case var n when n <= 2 || order is null:
                var added = (Order)(_objects[Name()] = new Order($"n{_names}"));
                session.Add(added);
                Picture = Picture.With(added.Code, new(null, [], [], []));
                break;
            case 3:
                session.Remove(order);
                Picture = Picture with { Orders = Picture.Orders.Remove(order.Code) };
                break;
            case 4:
                Replace(customer);
                break;
            case 5:
                SetEmail(customer, random.Next(3) == 0 ? Pick([.. Customers])!.Email : Name() + "@example.org");
                break;
            case 6:
                Assign(order, random.Next(3) == 0 ? null : customer);
                break;
            case 7 or 8:
                await EditLabelsAsync(order, Pick(labels)!);
                break;
            case 9 or 10:
                EditStops(order);
                break;
            default:
                EditLines(order, Pick([.. Orders])!);
                break;
        }
    }

    /// <summary>Takes away whatever would make a save fail.</summary>
    public void Mend()
    {
        foreach (var customer in Customers.GroupBy(c => c.Email).Where(same => same.Count() > 1).SelectMany(same => same).ToList())
        {
            SetEmail(customer, Name() + "@example.org");
        }

        foreach (var order in Orders.ToList())
        {
            order.Stops.RemoveAll(stop => stop == "\0");
            Picture = Picture.Edit(order.Code, o => o with { Stops = o.Stops.RemoveAll(stop => stop == "\0") });
        }
    }

    private string Name() => $"n{++_names}";

    private T? Pick<T>(List<T> items) => items.Count == 0 ? default : items[random.Next(items.Count)];

    private Customer AddCustomer(string email)
    {
        var customer = new Customer(email) { Name = Name() };
        session.Add(_objects[customer.Name] = customer);
        Picture = Picture with { Emails = Picture.Emails.Add(customer.Name, email) };
        return customer;
    }

    // The new row needs the old one's unique value, and the orders need the new row before the old one can go.
    private void Replace(Customer old)
    {
        var heir = AddCustomer(old.Email);
        Orders.Where(o => Picture.Orders[o.Code].Customer == old.Name).ToList().ForEach(o => Assign(o, heir));
        session.Remove(old);
        Picture = Picture with { Emails = Picture.Emails.Remove(old.Name) };
    }

    private void SetEmail(Customer customer, string email)
    {
        customer.Email = email;
        Picture = Picture with { Emails = Picture.Emails.SetItem(customer.Name, email) };
    }

    private void Assign(Order order, Customer? customer)
    {
        order.Customer = customer is { Id: > 0 } && random.Next(2) == 0 ? session.Reference<Customer>(customer.Id) : customer;
        Picture = Picture.Edit(order.Code, o => o with { Customer = customer?.Name });
    }

    private async Task EditLabelsAsync(Order order, Label label)
    {
        if (random.Next(4) == 0)
        {
            await order.Labels;
        }

        var adds = random.Next(3) > 0;
        (adds ? order.Labels.Add : (Action<Label>)order.Labels.Remove)(label);
        Picture = Picture.Edit(order.Code, o => o with { Labels = adds ? o.Labels.Add(label.Name) : o.Labels.Remove(label.Name) });
    }

    private void EditStops(Order order)
    {
        var at = random.Next(order.Stops.Count + 1);
        if (at < order.Stops.Count && random.Next(2) == 0)
        {
            order.Stops.RemoveAt(at);
            Picture = Picture.Edit(order.Code, o => o with { Stops = o.Stops.RemoveAt(at) });
            return;
        }

        var stop = random.Next(8) == 0 ? "\0" : Name();
        order.Stops.Insert(at, stop);
        Picture = Picture.Edit(order.Code, o => o with { Stops = o.Stops.Insert(at, stop) });
    }

    private void EditLines(Order order, Order other)
    {
        var (at, name) = (random.Next(order.Lines.Count), Name());
        var choice = order.Lines.Count == 0 ? 0 : random.Next(8);
        if (choice <= 1)
        {
            at = random.Next(order.Lines.Count + 1);
            order.Lines.Insert(at, new(name));
            Picture = Picture.Edit(order.Code, o => o with { Lines = o.Lines.Insert(at, new(name, 1, [])) });
            return;
        }

        var (line, drawn) = (order.Lines[at], Picture.Orders[order.Code].Lines[at]);
        switch (choice)
        {
            case 2:
                line.Quantity++;
                Picture = Picture.Edit(order.Code, o => o.EditLine(at, l => l with { Quantity = l.Quantity + 1 }));
                break;
            case 3:
                line.Remarks.Add(new(name));
                Picture = Picture.Edit(order.Code, o => o.EditLine(at, l => l with { Remarks = l.Remarks.Add(name) }));
                break;
            case 4 when line.Remarks.Count > 0:
                line.Remarks.RemoveAt(0);
                Picture = Picture.Edit(order.Code, o => o.EditLine(at, l => l with { Remarks = l.Remarks.RemoveAt(0) }));
                break;
            default:
                order.Lines.RemoveAt(at);
                Picture = Picture.Edit(order.Code, o => o with { Lines = o.Lines.RemoveAt(at) });
                if (choice > 5)
                {
                    var to = random.Next(other.Lines.Count + 1);
                    other.Lines.Insert(to, line);
                    Picture = Picture.Edit(other.Code, o => o with { Lines = o.Lines.Insert(to, drawn) });
                }

                break;
        }
    }
}
