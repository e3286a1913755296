using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Tracking;

/// <summary>The members of one object at some moment, unsaved changes and all, to be put back in place.</summary>
internal sealed class Memento
{
    private readonly object _entity;
    private readonly Member[] _members;

    // A member's value, or a function that mends that value's inside and gives it.
    private readonly object?[] _values;

    public Memento(object entity, EntityModel model)
    {
        (_entity, _members) = (entity, model.AllMembers);
        _values = new object?[_members.Length];
        for (var i = 0; i < _values.Length; i++)
        {
            var value = _members[i].Path.Get(entity);
            _values[i] = value is null ? null : CaptureInside(_members[i], value) ?? value;
        }
    }

    private delegate object? Restorer();

    public void Restore()
    {
        for (var i = 0; i < _values.Length; i++)
        {
            if (_members[i].Path.Reaches(_entity))
            {
                _members[i].Path.Set(_entity, _values[i] is Restorer restore ? restore() : _values[i]);
            }
        }
    }

    private Restorer? CaptureInside(Member member, object value) => (member, value) switch
    {
        (ScalarMember scalar, not string) when scalar.Codec.Form is CodecForm.Json or CodecForm.Converted || !value.GetType().IsValueType => Capture(scalar.Codec, value),
        (_, IStoredRef { Target: null } unloaded) => Capture(unloaded),
        (LazyMember lazy, _) => Capture(lazy, value),
        (CollectionMember, IRefList list) => Capture(list),
        (CollectionMember { IsSingle: false } items, _) => Capture(items, value),
        _ => null,
    };

    private static Restorer? Capture(Codec codec, object value) =>
        TryEncode(codec, value) is not { } stored ? null : () => TryEncode(codec, value) == stored ? value : codec.DecodeBoxed(stored);

    private static Restorer Capture(IStoredRef unloaded) => () =>
    {
        unloaded.Resolve(null);
        return unloaded;
    };

    private static Restorer Capture(IRefList list)
    {
        var restore = list.State.Capture();
        return () =>
        {
            restore();
            return list;
        };
    }

    private static Restorer Capture(CollectionMember member, object collection)
    {
        List<object?> items = [];
        List<object> keys = [];
        member.Access!.CopyTo(collection, items, keys);

        // Items with no key of their own are values, and may be changed inside.
        var boxes = member.Target.Item is not { } item ? null : items.ConvertAll(one =>
        {
            var box = member.Target.Create!(null);
            item.Path.Set(box, one);
            return new Memento(box, member.Target);
        });
        return () =>
        {
            for (var i = 0; i < boxes?.Count; i++)
            {
                boxes[i].Restore();
                items[i] = member.Target.Item!.Path.Get(boxes[i]._entity);
            }

            return member.Access.Fill(collection, items, keys);
        };
    }

    private Restorer Capture(LazyMember member, object reference)
    {
        var stored = Content();
        return () =>
        {
            member.Path.Set(_entity, reference);
            return Content().AsSpan().SequenceEqual(stored) ? reference : member.RefShape.CreateLoaded(Differences.ReadContent(member, stored)!);
        };

        Value[] Content()
        {
            var row = new Value[member.Entity.Layout.Slots.Count];
            Differences.WriteContent(member, _entity, row);
            return row;
        }
    }

    // A value that its converter refuses is the save's to report.
    private static Value? TryEncode(Codec codec, object value)
    {
        try
        {
            return codec.EncodeBoxed(value);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return null;
        }
    }
}
