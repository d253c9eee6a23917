(** Rounding in the estimate of the gradient: the computed weights, times the oracle's answers. *)

From Coq Require Import Reals List Lia Lra.
From PPIGD Require Import Statements GridStatements Sums Vectors Operators Quadrature.
From PPIGD Require Import FloatStatements Expressions Totals AnyOrder RuleRounding.
Import ListNotations.
Open Scope R_scope.

(** The weights that are 0 add nothing, so the bound may as well count them. *)
Lemma rule_within {A} D (nodes : list A) (w answer : A -> R) result :
  sums_to D (map (fun u => [Exact (w u); Exact (answer u)])
    (filter (fun u => if Req_EM_T (w u) 0 then false else true) nodes)) result ->
  within (1 + D) (total nodes (fun u => Rabs (w u) * Rabs (answer u)))
    (total nodes (fun u => Rmax 1 (Rabs (w u)) * Rmax 1 (Rabs (answer u))))
    (total nodes (fun u => w u * answer u)) result.
Proof.
  intros H. apply sums_to_tracks with (c := 1%nat) in H; [| now intros t (u & <- & _)%in_map_iff].
  apply tracks_restated with (1 := H); rewrite total_map.
  - apply total_filter_eq. intros u _. unfold size_of. destruct (Req_EM_T _ _) as [-> |]; simpl; rewrite ?Rabs_R0; ring.
  - apply total_filter_le. intros u _. pose proof (reach_of_term [Exact (w u); Exact (answer u)]).
    unfold reach_of in *. simpl in *. destruct (Req_EM_T _ _); lra.
  - apply total_filter_eq. intros u _. destruct (Req_EM_T _ _) as [-> |]; simpl; ring.
Qed.

(** One node's share of the error: that of its term, and its part of the rounding of the sum. *)
Lemma node_error j k size reach weight w value answer M noise :
  tracks j size reach weight w -> 1 <= reach -> Rabs answer <= M -> Rabs (answer - value) <= noise ->
  Rabs (w * answer - weight * value) +
    (growth_of k * (Rabs w * Rabs answer) + underflow_of k * (Rmax 1 (Rabs w) * Rmax 1 (Rabs answer))) <=
  (noise + growth_of (j + k) * M) * size + underflow_of (j + k) * reach * Rmax 1 M.
Proof.
  intros H Hreach HM Hnoise. pose proof (tracks_size _ _ _ _ _ H) as Hw. destruct H as [Hsize H].
  pose proof (growth_nonneg j) as Hg. pose proof (growth_nonneg k).
  pose proof (underflow_nonneg j) as Hu. pose proof (underflow_nonneg k).
  unfold within in H. set (error := growth_of j * size + underflow_of j * reach) in *.
  assert (Hterm : Rabs (w * answer - weight * value) <= error * M + size * noise).
  { replace (_ - _) with ((w - weight) * answer + weight * (answer - value)) by ring.
    eapply Rle_trans; [apply Rabs_triang |]. rewrite !Rabs_mult.
    apply Rplus_le_compat; apply Rmult_le_compat; auto using Rabs_pos; easy. }
  assert (Hgrowth : growth_of k * (Rabs w * Rabs answer) <= growth_of k * ((size + error) * M)).
  { apply Rmult_le_compat_l, Rmult_le_compat; auto using Rabs_pos. }
  assert (Hunderflow : underflow_of k * (Rmax 1 (Rabs w) * Rmax 1 (Rabs answer)) <=
                       underflow_of k * ((1 + growth_of j + underflow_of j) * reach * Rmax 1 M)).
  { apply Rmult_le_compat_l, Rmult_le_compat; try (apply Rle_trans with (2 := Rmax_l _ _); lra); [easy | |].
    - apply Rmax_lub; [| apply Rle_trans with (1 := Hw); unfold error]; clear - Hreach Hsize Hg Hu; nra.
    - now apply Rle_max_compat_l. }
  assert (0 <= underflow_of j * (1 + growth_of k) * reach * (Rmax 1 M - M)).
  { pose proof (Rmax_r 1 M). repeat (lra || apply Rmult_le_pos). }
  rewrite growth_plus, underflow_plus. unfold error in *. lra.
Qed.

Lemma weight_sizes_le d N m n Lambda rows : (1 <= N <= m)%nat -> (1 <= n)%nat ->
  (forall i, (i < n)%nat -> is_row d (rows i)) -> lebesgue_constant N Lambda ->
  total (grid_indices d m) (fun u => mean n (fun i => basis_size d N m u (rows i))) <= Lambda ^ d.
Proof.
  intros HN Hn Hrows HLambda. rewrite <- (mean_const n (Lambda ^ d)) by easy.
  eapply Rle_trans; [| apply mean_le; [easy |]; intros i Hi; apply (basis_sizes_le d N m HN Lambda (rows i)); auto].
  unfold mean, Rdiv. erewrite total_ext by (intros; apply Rmult_comm).
  rewrite total_scale, total_grid, sum_indices_swap, Rmult_comm. right. f_equal.
  apply sum_ext. intros. now rewrite total_grid.
Qed.

(** Sum [node_error] over the grid. The sizes of the weights add up to at most [Lambda ^ d]. *)
Theorem estimate_rounding_holds : estimate_rounding.
Proof.
  intros d N m n D Lambda M noise rows g result HN Hn Hrows HLambda
    (w & answer & over_rows & over_nodes & HD & Hnodes & Hsum%rule_within).
  rewrite mean_on_grid, <- total_grid by (easy || now intros; apply Hrows).
  set (k := (basis_roundings d N + D + 1)%nat).
  assert (0 <= M /\ 0 <= noise) as [HM Hnoise].
  { destruct (grid_inhabited d m) as [u (_ & H & H')%Hnodes]. split; eapply Rle_trans; eauto using Rabs_pos. }
  apply Rle_trans with (total (grid_indices d m) (fun u =>
    (noise + growth_of k * M) * mean n (fun i => basis_size d N m u (rows i)) +
    underflow_of k * INR (fact N) ^ d * Rmax 1 M)).
  - set (inexact := total _ (fun u => w u * answer u)) in Hsum.
    replace (result - _) with
      (total (grid_indices d m) (fun u => w u * answer u - weight d N m n rows u * g (grid_node m u)) + (result - inexact))
      by (rewrite total_minus; unfold inexact; ring).
    eapply Rle_trans; [apply Rabs_triang |].
    eapply Rle_trans; [apply Rplus_le_compat; [apply total_abs_le; intros; apply Rle_refl | exact Hsum] |].
    rewrite <- !total_scale, <- !total_plus. apply total_le. intros u (Hw & Hanswer & Hclose)%Hnodes.
    replace k with (basis_roundings d N + (D - over_nodes) + (1 + over_nodes))%nat by lia.
    apply node_error; [| apply node_reach_ge_one | easy ..].
    apply weight_tracks in Hw; [| easy ..]. apply tracks_weaken with (1 := Hw); [lia | lra].
  - rewrite total_plus, total_scale, total_const, grid_count. unfold estimate_error. fold k. rewrite Rpow_mult_distr.
    pose proof (weight_sizes_le d N m n Lambda rows HN Hn Hrows HLambda) as Hsizes.
    apply (Rmult_le_compat_l (noise + growth_of k * M)) in Hsizes; [lra |]. pose proof (growth_nonneg k). nra.
Qed.
