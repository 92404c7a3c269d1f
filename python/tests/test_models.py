import numpy as np
import pytest
import trimesh
from PIL import Image

import rasterscope as rs

RED, GREEN, BLUE, WHITE = [255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255] * 4
QUARTERS = np.array([[RED, GREEN], [BLUE, WHITE]], np.uint8).repeat(4, axis=0).repeat(4, axis=1)
UVS = [[0, 0], [1, 0], [1, 1], [0, 1]]


@pytest.mark.parametrize("dtype", ["f2", "f4", ">f8", "i1", ">i4", "i8"])
def test_arrays_of_any_dtype_and_stride_give_one_picture(square, dtype):
    vertices, faces = square
    expected = rs.render(rs.Model.from_arrays(vertices.tolist(), faces.tolist()), size=32)
    assert set(np.unique(expected.triangle)) == {-1, 0, 1}
    for arrange in np.asfortranarray, lambda a: a.repeat(2, axis=1)[:, ::2], lambda a: a[::-1].copy()[::-1]:
        model = rs.Model.from_arrays(arrange(vertices.astype(dtype)), arrange(faces.astype(dtype)))
        assert np.array_equal(rs.render(model, size=32).color, expected.color)


@pytest.mark.parametrize(
    "texture", [QUARTERS, QUARTERS[..., :3] / 255, QUARTERS.astype(np.uint16) * 257, Image.fromarray(QUARTERS)]
)
def test_arrays_texture_has_its_top_row_where_v_is_one(square, unlit, texture):
    assert np.array_equal(unlit(rs.Model.from_arrays(*square, uvs=UVS, texture=texture)).color, QUARTERS)


def test_arrays_colors_and_normals_come_back(square, unlit):
    model = rs.Model.from_arrays(*square, normals=[[0, 3, 4]] * 4, colors=[[0.2, 0.4, 1.0]] * 4)
    picture = unlit(model)
    assert (picture.color == [51, 102, 255, 255]).all()
    assert np.allclose(picture.normal, [0, 0.6, 0.8], atol=1e-6)
    assert np.array_equal(model.corners(picture.triangle[7, 6]), square[0][:3])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"vertices": np.zeros((4, 2))}, r"vertices must have the shape \(n, 3\), not \(4, 2\)"),
        ({"vertices": [[0, 0, 0], [1, np.inf, 0]]}, r"vertices\[1, 1\] is inf"),
        ({"vertices": [[0, 0, 0], [1]]}, "vertices"),
        ({"vertices": "abc"}, "vertices"),
        ({"vertices": np.zeros((0, 3)), "faces": None}, "vertices"),
        ({"faces": [[0, 1, 4]]}, r"faces\[0, 2\] is 4"),
        ({"faces": [[0, -1, 2]]}, r"faces\[0, 1\] is -1"),
        ({"faces": [[0, 1, 2**32 + 2]]}, r"faces\[0, 2\]"),
        ({"faces": [[0, 1.5, 2]]}, "faces.* whole"),
        ({"normals": np.zeros((3, 3))}, r"normals must have the shape \(4, 3\)"),
        ({"colors": np.full((4, 3), 200.0)}, "colors.* 0 to 1"),
        ({"texture": QUARTERS}, "texture needs uvs"),
        ({"uvs": UVS, "texture": np.zeros((0, 4, 3))}, "texture has no pixels"),
        ({"roughness": 2}, "roughness"),
    ],
)
def test_arrays_that_are_wrong_are_named(square, change, message):
    with pytest.raises(ValueError, match=message):
        rs.Model.from_arrays(**{"vertices": square[0], "faces": square[1]} | change)


def test_files_raise_and_warn_as_python_does(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"path: .*absent\.obj"):
        rs.Model.load(tmp_path / "absent.obj")
    for keyword in ("environment", "scene"):
        with pytest.raises(FileNotFoundError, match=r"absent\.file"):
            rs.render(size=8, **{keyword: tmp_path / "absent.file"})
    with pytest.raises(ValueError, match=r"bad\.obj:2: "):
        rs.Model.from_bytes(b"v 0 0 0\nf 1 2 3\n", "bad.obj")
    with pytest.warns(rs.ModelWarning, match=r"absent\.mtl") as caught:
        model = rs.Model.from_bytes(b"mtllib absent.mtl\nv 0 0 0\nv 1 0 0\nv 0 2 0\nf 1 2 3\n")
    assert caught[0].filename == __file__
    assert (model.triangle_count, model.bounds.tolist()) == (1, [[0, 0, 0], [1, 2, 0]])


def test_trimesh_colours_and_textures_are_kept(square, unlit):
    by_face = unlit(trimesh.Trimesh(*square, face_colors=[RED, BLUE])).color
    assert (by_face[7, 6].tolist(), by_face[0, 1].tolist()) == (RED, BLUE)
    assert (unlit(trimesh.Trimesh(*square, vertex_colors=[GREEN] * 4)).color == GREEN).all()
    visual = trimesh.visual.TextureVisuals(uv=UVS, image=Image.fromarray(QUARTERS))
    assert np.array_equal(unlit(trimesh.Trimesh(*square, visual=visual)).color, QUARTERS)
    visual.material = trimesh.visual.material.PBRMaterial(baseColorTexture=Image.fromarray(QUARTERS), metallicFactor=0)
    assert unlit(trimesh.Trimesh(*square, visual=visual)).color[[0, 0, 7], [0, 7, 0], :3].argmax(1).tolist() == [
        0,
        1,
        2,
    ]
    cloud = rs.Model.from_trimesh(trimesh.PointCloud(square[0], colors=[RED] * 4))
    assert (cloud.point_count, unlit(cloud).color[0, 0].tolist()) == (4, RED)


def test_trimesh_scene_keeps_its_instances_and_a_box_its_edges(unlit):
    scene = trimesh.Scene()
    scene.add_geometry(trimesh.creation.box(), node_name="left", geom_name="box")
    scene.graph.update("right", matrix=trimesh.transformations.translation_matrix([3, 0, -1]), geometry="box")
    model = rs.Model.from_trimesh(scene)
    assert (model.triangle_count, model.bounds.tolist()) == (24, [[-0.5, -0.5, -1.5], [3.5, 0.5, 0.5]])
    picture = unlit(model, size=(16, 8), distance=10)
    assert [model.parts[part] for part in picture.part[4, [1, 14]]] == ["left", "right"]
    assert np.allclose(picture.depth[4, [1, 8, 14]], [9, np.inf, 10])
    assert np.allclose(picture.normal[picture.part >= 0], [0, 0, 1], atol=1e-6)
