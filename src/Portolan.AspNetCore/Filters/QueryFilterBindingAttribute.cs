using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace Portolan.AspNetCore;

/// <summary>Binds a filter in MVC with nothing to register. The special source keeps it from being taken for a body or for one parameter.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class QueryFilterBindingAttribute : Attribute, IBinderTypeProviderMetadata
{
    public Type BinderType => typeof(Binder);

    public BindingSource BindingSource => BindingSource.Special;

    private sealed class Binder : IModelBinder
    {
        public Task BindModelAsync(ModelBindingContext bindingContext)
        {
            bindingContext.Result = ModelBindingResult.Success(FilterMetadata.Of(bindingContext.ModelType)!.Bind(bindingContext.HttpContext.Request));
            return Task.CompletedTask;
        }
    }
}
