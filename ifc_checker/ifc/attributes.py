"""The numbers of IFC attributes, under the schema's own names: `loop[IfcPolyLoop.Polygon]` is `loop.Polygon`.

Reading by name takes five times as long, and a model has hundreds of thousands of points. Each number holds in every
supported schema that has the class, and for all its subclasses.
"""

WRAPPED_VALUE = 0
"""A typed value, such as IFCBOOLEAN(.T.), is an instance whose only attribute is the plain value."""


class IfcArbitraryClosedProfileDef:
    OuterCurve = 2


class IfcArbitraryProfileDefWithVoids:
    InnerCurves = 3


class IfcAxis2Placement2D:
    RefDirection = 1


class IfcAxis2Placement3D:
    Axis = 1
    RefDirection = 2


class IfcBooleanResult:
    Operator = 0
    FirstOperand = 1
    SecondOperand = 2


class IfcCartesianPoint:
    Coordinates = 0


class IfcCartesianPointList2D:
    CoordList = 0


class IfcCartesianPointList3D:
    CoordList = 0


class IfcCompositeCurve:
    Segments = 0


class IfcCompositeCurveSegment:
    SameSense = 1
    ParentCurve = 2


class IfcConnectedFaceSet:
    CfsFaces = 0


class IfcDirection:
    DirectionRatios = 0


class IfcEdge:
    EdgeStart = 0


class IfcEdgeLoop:
    EdgeList = 0


class IfcExtrudedAreaSolid:
    SweptArea = 0
    Position = 1
    ExtrudedDirection = 2
    Depth = 3


class IfcFace:
    Bounds = 0


class IfcFaceBasedSurfaceModel:
    FbsmFaces = 0


class IfcFaceBound:
    Bound = 0
    Orientation = 1


class IfcHalfSpaceSolid:
    BaseSurface = 0
    AgreementFlag = 1


class IfcIndexedPolyCurve:
    Points = 0
    Segments = 1


class IfcIndexedPolygonalFace:
    CoordIndex = 0


class IfcIndexedPolygonalFaceWithVoids:
    InnerCoordIndices = 1


class IfcLocalPlacement:
    PlacementRelTo = 0
    RelativePlacement = 1


class IfcManifoldSolidBrep:
    Outer = 0


class IfcMappedItem:
    MappingSource = 0
    MappingTarget = 1


class IfcOrientedEdge:
    EdgeElement = 2


class IfcPlacement:
    Location = 0


class IfcPlane:
    Position = 0


class IfcPolyLoop:
    Polygon = 0


class IfcPolygonalBoundedHalfSpace:
    Position = 2
    PolygonalBoundary = 3


class IfcPolyline:
    Points = 0


class IfcProduct:
    GlobalId = 0
    Name = 2
    ObjectPlacement = 5
    Representation = 6


class IfcProductRepresentation:
    Representations = 2


class IfcProperty:
    Name = 0


class IfcQuantityLength:
    LengthValue = 3


class IfcRectangleProfileDef:
    Position = 2
    XDim = 3
    YDim = 4


class IfcRepresentation:
    ContextOfItems = 0
    RepresentationIdentifier = 1
    RepresentationType = 2
    Items = 3


class IfcRepresentationMap:
    MappingOrigin = 0
    MappedRepresentation = 1


class IfcShellBasedSurfaceModel:
    SbsmBoundary = 0


class IfcTessellatedFaceSet:
    Coordinates = 0


class IfcVertexPoint:
    VertexGeometry = 0
