using Mono.Cecil;

namespace IngestProxy.Tests.Architecture;

/// <summary>Reads which types a compiled type uses: in its signatures, its attributes and its method bodies.</summary>
internal static class TypeUses
{
    /// <summary>
    /// Nested types count as the type around them, which also covers what the compiler makes of lambdas and of
    /// <c>async</c> methods.
    /// </summary>
    public static IEnumerable<Dependency> Of(TypeDefinition type, Func<TypeReference, string> layerOf) =>
        PartsOf(type)
            .SelectMany(TypesIn)
            .Distinct()
            .Select(used => new Dependency(layerOf(type), layerOf(used), $"{type.Name} uses {used.Name}"));

    private static IEnumerable<object?> PartsOf(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. ConstraintsOf(type),
            .. type.CustomAttributes,
            .. type.Fields,
            .. type.Properties.SelectMany(property => property.CustomAttributes),
            .. type.Methods.SelectMany(PartsOf),
            .. type.NestedTypes.SelectMany(PartsOf),
        ];

    private static IEnumerable<object?> PartsOf(MethodDefinition method) =>
        [
            method,
            .. ConstraintsOf(method),
            .. method.CustomAttributes,
            .. method.Body?.Variables.Select(variable => variable.VariableType) ?? [],
            .. method.Body?.ExceptionHandlers.Select(handler => handler.CatchType) ?? [],
            .. method.Body?.Instructions.Select(instruction => instruction.Operand) ?? [],
        ];

    private static IEnumerable<TypeReference> ConstraintsOf(IGenericParameterProvider generic) =>
        generic.GenericParameters.SelectMany(parameter => parameter.Constraints).Select(rule => rule.ConstraintType);

    private static IEnumerable<TypeReference> TypesIn(object? part) =>
        part switch
        {
            GenericParameter => [],
            GenericInstanceType type => TypesInAll([type.ElementType, .. type.GenericArguments]),
            TypeSpecification arrayOrReference => TypesIn(arrayOrReference.ElementType),
            TypeReference type => type.IsNested ? TypesIn(type.DeclaringType) : [type],
            GenericInstanceMethod method => TypesInAll([method.ElementMethod, .. method.GenericArguments]),
            MethodReference method => TypesInAll([method.DeclaringType, method.ReturnType, .. method.Parameters]),
            ParameterReference parameter => TypesIn(parameter.ParameterType),
            FieldReference field => TypesInAll([field.DeclaringType, field.FieldType]),
            CustomAttribute attribute => TypesIn(attribute.AttributeType),
            _ => [],
        };

    private static IEnumerable<TypeReference> TypesInAll(IEnumerable<object> parts) => parts.SelectMany(TypesIn);
}
